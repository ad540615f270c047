#include "support/cpu_limits.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <string_view>
#include <vector>

#include "support/options.h"
#include "support/text.h"

namespace rasterpos {
namespace {

// Empty if it cannot be read.
std::string contents_of(const std::string& path) {
  std::string text;
  if (std::FILE* file = std::fopen(path.c_str(), "re")) {
    std::array<char, 1024> part{};
    while (std::fgets(part.data(), part.size(), file)) text += part.data();
    std::fclose(file);
  }
  return text;
}

// Empty for "max" and for -1, which both mean no limit.
std::optional<int64_t> positive_number(std::string_view text) {
  int64_t number = 0;
  const bool is_whole = std::from_chars(text.begin(), text.end(), number).ptr == text.end();
  return is_whole && number > 0 ? std::optional(number) : std::nullopt;
}

std::optional<int> lesser(std::optional<int> limit, std::optional<int64_t> other) {
  return other ? std::optional(static_cast<int>(std::min<int64_t>(limit.value_or(INT_MAX), *other))) : limit;
}

std::optional<int64_t> quota_in(const std::string& folder, bool is_version_2) {
  const std::vector<std::string> words =
      split(is_version_2 ? contents_of(folder + "/cpu.max")
                         : contents_of(folder + "/cpu.cfs_quota_us") + contents_of(folder + "/cpu.cfs_period_us"),
            " \n");
  if (words.size() != 2) return std::nullopt;
  const auto time = positive_number(words[0]);
  const auto period = positive_number(words[1]);
  return time && period ? std::optional((*time - 1) / *period + 1) : std::nullopt;
}

bool names_cpu(std::string_view list) { return std::ranges::count(split(list, ","), "cpu") != 0; }

// The lines have the form NUMBER:CONTROLLERS:PATH, with no controllers for version 2.
std::string own_group(const std::string& lines, bool is_version_2) {
  for (const std::string& line : split(lines, "\n")) {
    const std::vector<std::string> fields = split_keeping_empty(line);
    if (fields.size() >= 3 && (is_version_2 ? fields[1].empty() : names_cpu(fields[1])))
      return line.substr(fields[0].size() + fields[1].size() + 2);
  }
  return {};
}

}  // namespace

std::optional<int> cgroup_cpu_quota(const std::string& process) {
  const std::string groups = contents_of(process + "/cgroup");
  std::optional<int> least;
  // See proc_pid_mountinfo(5). The fields after the dash are the type, the source and the options.
  for (const std::string& line : split(contents_of(process + "/mountinfo"), "\n")) {
    const std::vector<std::string> fields = split(line, " ");
    const auto dash = std::ranges::find(fields, "-");
    if (dash - fields.begin() < 6 || fields.end() - dash < 4) continue;
    const bool is_version_2 = dash[1] == "cgroup2";
    if (!is_version_2 && !(dash[1] == "cgroup" && names_cpu(dash[3]))) continue;

    // A container may have mounted only its own part of the tree.
    const std::string top = fields[3] == "/" ? "" : fields[3];
    const std::string group = own_group(groups, is_version_2) + "/";
    if (!group.starts_with(top + "/")) continue;
    std::string folder = fields[4];
    least = lesser(least, quota_in(folder, is_version_2));
    for (const std::string& name : split(group.substr(top.size()), "/"))
      least = lesser(least, quota_in(folder += "/" + name, is_version_2));
  }
  return least;
}

int usable_cpus(int allowed) {
  if (*variable("LP_NUM_THREADS") != 0) return allowed;
  const auto limit = lesser(cgroup_cpu_quota("/proc/self"), positive_number(variable("SLURM_CPUS_PER_TASK")));
  return std::min(allowed, limit.value_or(allowed));
}

}  // namespace rasterpos
