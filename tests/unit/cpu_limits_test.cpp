#include "support/cpu_limits.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace rasterpos {
namespace {

namespace fs = std::filesystem;

// A folder that stands for a process's in /proc, with the control groups mounted below it.
class CpuQuota : public testing::Test {
 protected:
  ~CpuQuota() override { fs::remove_all(folder_); }

  void write(const fs::path& file, const std::string& text) {
    fs::create_directories((folder_ / file).parent_path());
    std::ofstream(folder_ / file, std::ios::app) << text << '\n';
  }

  void mount(const std::string& top, const std::string& place, const std::string& type, const std::string& options) {
    write("mountinfo",
          "30 20 0:25 " + top + " " + (folder_ / place).string() + " rw shared:9 - " + type + " none " + options);
  }

  std::optional<int> quota() { return cgroup_cpu_quota(folder_); }

 private:
  fs::path folder_ = testing::TempDir() + "cpu-quota-" + std::to_string(getpid());
};

TEST_F(CpuQuota, IsTheLeastOfTheGroupAndThoseAboveRoundedUp) {
  mount("/", "all", "cgroup2", "rw");
  write("cgroup", "0::/job:7/step");
  write("all/job:7/step/cpu.max", "max 100000");
  write("all/other/cpu.max", "100000 100000");
  EXPECT_EQ(quota(), std::nullopt);
  write("all/cpu.max", "800000 100000");
  EXPECT_EQ(quota(), 8);
  write("all/job:7/cpu.max", "125000 50000");
  EXPECT_EQ(quota(), 3);
}

TEST_F(CpuQuota, Version1IsFoundWhereAContainerHasMountedItsOwnPart) {
  mount("/docker/7", "sets", "cgroup", "rw,cpuset");
  mount("/docker/7", "time", "cgroup", "rw,cpu,cpuacct");
  mount("/docker/77", "foreign", "cgroup", "rw,cpu,cpuacct");
  write("cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/7/inner");
  for (const auto& [group, time] :
       {std::pair("time", "200000"), {"time/inner", "-1"}, {"sets", "1"}, {"foreign", "1"}}) {
    write(fs::path(group) / "cpu.cfs_quota_us", time);
    write(fs::path(group) / "cpu.cfs_period_us", "100000");
  }
  EXPECT_EQ(quota(), 2);
}

TEST_F(CpuQuota, MissingOrOddFilesSetNone) {
  EXPECT_EQ(quota(), std::nullopt);
  write("mountinfo", "- cgroup2\n1 2 3 4 5 6 -");
  mount("/", "all", "cgroup2", "rw");
  write("cgroup", "odd\n0::/");
  write("all/cpu.max", "100000 0");
  EXPECT_EQ(quota(), std::nullopt);
}

}  // namespace
}  // namespace rasterpos
