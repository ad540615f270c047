// GTK 3's GtkGLArea, which picks its visual first and then needs a core context for it.
#include <gtk/gtk.h>

#include "scene.h"

int main(int argc, char** argv) {
  gtk_init(&argc, &argv);
  GtkWidget* window = gtk_window_new(GTK_WINDOW_POPUP);
  GtkWidget* area = gtk_gl_area_new();
  gtk_widget_set_size_request(area, toolkits::kWidth, toolkits::kHeight);
  gtk_container_add(GTK_CONTAINER(window), area);
  static bool drawn = false;
  const auto render = +[](GtkGLArea* /*area*/, GdkGLContext* /*context*/) -> gboolean {
    glClearColor(1, 0.5F, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    return drawn = true;
  };
  g_signal_connect(area, "render", G_CALLBACK(render), nullptr);
  gtk_widget_show_all(window);
  if (gtk_gl_area_get_error(GTK_GL_AREA(area))) return 1;
  while (!drawn) gtk_main_iteration();
  gdk_display_sync(gdk_display_get_default());
  gtk_gl_area_make_current(GTK_GL_AREA(area));
  return toolkits::hold();
}
