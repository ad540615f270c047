# Paints a layout of 14,400 boxes in four layers and redraws all of it, printing a line after each frame.
proc bgerror {message} {puts stderr $message; quit -noprompt}
set layers {metal1 poly ndiff metal2}
set side 120
drc off
suspendall
for {set row 0} {$row < $side} {incr row} {
  for {set column 0} {$column < $side} {incr column} {
    box values [expr {12 * $column}] [expr {12 * $row}] [expr {12 * $column + 7 + $row % 3}] [expr {12 * $row + 8}]
    paint [lindex $layers [expr {($row + $column) % 4}]]
  }
}
resumeall
after 1500 {
  view
  for {set frame 0} {$frame < 20} {incr frame} {
    redraw
    update
    chan puts stdout "frame with [expr {$side * $side}] boxes"
    chan flush stdout
  }
  quit -noprompt
}
