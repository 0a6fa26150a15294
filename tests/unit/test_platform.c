/* Control groups, on made-up copies of /proc and /sys. */
#include "support/testing.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/cgroup.h"

typedef struct file {
    const char *path, *contents;
} file;

static void write_file(const char *root, file file) {
    char path[512];
    (void)snprintf(path, sizeof path, "%s/%s", root, file.path);
    for (char *slash = strchr(path + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0700);
        *slash = '/';
    }
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    assert_true(fputs(file.contents, stream) >= 0);
    assert_int_equal(fclose(stream), 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void assert_limits(const file *files, double cores, double bytes) {
    char root[] = "gcbp-cgroup-XXXXXX";
    assert_non_null(mkdtemp(root));
    for (; files->path != NULL; files++)
        write_file(root, *files);
    cgroup_limits limits = cgroup_read_limits(root);
    assert_int_equal(nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
    assert_true(limits.cores == cores);
    assert_true(limits.bytes == bytes);
}

#define UNIFIED_MOUNTS                                                                                             \
    "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"

static void nested_groups_give_their_tightest_limits(void **state) {
    (void)state;
    assert_limits((file[]){{"proc/self/mountinfo", UNIFIED_MOUNTS},
                           {"proc/self/cgroup", "0::/jobs/7/step\n"},
                           {"sys/fs/cgroup/jobs/cpu.max", "150000 100000\n"},
                           {"sys/fs/cgroup/jobs/memory.max", "9000\n"},
                           {"sys/fs/cgroup/jobs/7/cpu.max", "400000 100000\n"},
                           {"sys/fs/cgroup/jobs/7/memory.max", "5000\n"},
                           {"sys/fs/cgroup/jobs/7/step/cpu.max", "max 100000\n"},
                           {"sys/fs/cgroup/jobs/7/step/memory.max", "max\n"},
                           {"sys/fs/cgroup/jobs/8/memory.max", "1\n"},
                           {0}},
                  1.5, 5000);
}

static void a_container_sees_its_group_at_the_top(void **state) {
    (void)state;
    assert_limits((file[]){{"proc/self/mountinfo", UNIFIED_MOUNTS},
                           {"proc/self/cgroup", "0::/\n"},
                           {"sys/fs/cgroup/cpu.max", "50000 100000\n"},
                           {"sys/fs/cgroup/memory.high", "7000\n"},
                           {0}},
                  0.5, 7000);
}

static void version_1_has_a_hierarchy_for_each_controller(void **state) {
    (void)state;
    assert_limits(
        (file[]){{"proc/self/mountinfo", "31 1 0:27 / /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                                         "32 1 0:28 /box /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
                                         "33 1 0:29 /box /cg/memory rw - cgroup cgroup rw,memory\n"},
                 {"proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/box/task\n3:memory:/box\n"},
                 {"cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                 {"cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                 {"cg/cpu,cpuacct/task/cpu.cfs_quota_us", "150000\n"},
                 {"cg/cpu,cpuacct/task/cpu.cfs_period_us", "50000\n"},
                 {"cg/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                 {"cg/memory/memory.stat", "cache 12\nhierarchical_memory_limit 4096\n"},
                 {0}},
        3, 4096);
}

static void without_groups_there_are_no_limits(void **state) {
    (void)state;
    assert_limits((file[]){{0}}, INFINITY, INFINITY);
    assert_limits((file[]){{"proc/self/mountinfo", UNIFIED_MOUNTS}, {"proc/self/cgroup", "0::/a\n"}, {0}}, INFINITY,
                  INFINITY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_groups_give_their_tightest_limits),
        cmocka_unit_test(a_container_sees_its_group_at_the_top),
        cmocka_unit_test(version_1_has_a_hierarchy_for_each_controller),
        cmocka_unit_test(without_groups_there_are_no_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
