/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says where each hierarchy
 * is mounted, and from which of its groups down. See cgroups(7) and proc(5). */
#include "base/cgroup.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PATH_LENGTH 4096

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_LENGTH];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_LENGTH ? fopen(path, "re") : NULL;
}

/* Word `place`, from 0, after the first `key` that starts a line of the file. No limit is written as "max" or -1,
 * and gives infinity, as does a missing file. */
static double limit_in(const char *folder, const char *name, const char *key, int place) {
    FILE *file = open_in(folder, name);
    if (file == NULL)
        return INFINITY;
    char line[128];
    const char *word = NULL;
    while (word == NULL && fgets(line, sizeof line, file) != NULL)
        word = strncmp(line, key, strlen(key)) == 0 ? line + strlen(key) : NULL;
    (void)fclose(file);
    for (; word != NULL && place > 0; place--)
        word = strchr(word + 1, ' ');
    long long value = word == NULL ? 0 : strtoll(word, NULL, 10);
    return value > 0 ? (double)value : INFINITY;
}

/* fmin ignores the NaN of a missing quota over a missing period. */
static void tighten_by_group(cgroup_limits *limits, const char *folder, bool is_unified) {
    if (is_unified) {
        limits->cores =
            fmin(limits->cores, limit_in(folder, "cpu.max", "", 0) / limit_in(folder, "cpu.max", "", 1));
        limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.max", "", 0));
        limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.high", "", 0));
    } else {
        double quota = limit_in(folder, "cpu.cfs_quota_us", "", 0);
        limits->cores = fmin(limits->cores, quota / limit_in(folder, "cpu.cfs_period_us", "", 0));
        limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.limit_in_bytes", "", 0));
    }
}

/* Whether a list with commas holds the word. */
static bool lists(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *found = strstr(list, word); found != NULL; found = strstr(found + 1, word))
        if ((found == list || found[-1] == ',') && (found[length] == ',' || found[length] == '\0'))
            return true;
    return false;
}

/* The path of the process's group for a controller of version 1, or for "" in the unified hierarchy. */
static bool find_group(const char *root, const char *controller, char group[PATH_LENGTH]) {
    FILE *file = open_in(root, "proc/self/cgroup");
    if (file == NULL)
        return false;
    bool is_found = false;
    char line[PATH_LENGTH];
    while (!is_found && fgets(line, sizeof line, file) != NULL) {
        char *controllers = strchr(line, ':');
        char *path = controllers == NULL ? NULL : strchr(++controllers, ':');
        if (path == NULL)
            continue;
        *path++ = '\0';
        is_found = *controller == '\0' ? *controllers == '\0' : lists(controllers, controller);
        (void)snprintf(group, PATH_LENGTH, "%.*s", (int)strcspn(path, "\n"), path);
    }
    (void)fclose(file);
    return is_found;
}

typedef struct mount {
    const char *top_group, *point, *type, *options;
} mount;

/* "ID PARENT DEVICE TOP_GROUP POINT ... - TYPE SOURCE OPTIONS" */
static bool read_mount(char *line, mount *mount) {
    const char *words[32];
    char *rest = NULL;
    size_t count = 0;
    for (char *word = strtok_r(line, " \n", &rest); word != NULL && count < 32; word = strtok_r(NULL, " \n", &rest))
        words[count++] = word;
    if (count < 10 || strcmp(words[count - 4], "-") != 0)
        return false;
    *mount = (struct mount){words[3], words[4], words[count - 3], words[count - 1]};
    return true;
}

static void tighten_by_hierarchy(cgroup_limits *limits, const char *root, const mount *mount,
                                 const char *controller) {
    char group[PATH_LENGTH], folder[PATH_LENGTH];
    if (!find_group(root, controller, group))
        return;
    size_t hidden = strcmp(mount->top_group, "/") == 0 ? 0 : strlen(mount->top_group);
    bool is_below =
        strncmp(group, mount->top_group, hidden) == 0 && group[hidden] == '/' && group[hidden + 1] != '\0';
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount->point, is_below ? group + hidden : "") >=
        PATH_LENGTH)
        return;
    /* Version 1 also tells of the groups above those that a container can see. */
    if (strcmp(controller, "memory") == 0)
        limits->bytes = fmin(limits->bytes, limit_in(folder, "memory.stat", "hierarchical_memory_limit ", 0));
    char *below_top = folder + strlen(root) + strlen(mount->point);
    for (char *end = folder + strlen(folder); end != NULL; end = strrchr(below_top, '/')) {
        *end = '\0';
        tighten_by_group(limits, folder, *controller == '\0');
    }
}

cgroup_limits cgroup_read_limits(const char *root) {
    cgroup_limits limits = {INFINITY, INFINITY};
    FILE *file = open_in(root, "proc/self/mountinfo");
    if (file == NULL)
        return limits;
    char line[PATH_LENGTH];
    mount mount;
    while (fgets(line, sizeof line, file) != NULL) {
        if (strstr(line, " - cgroup") == NULL || !read_mount(line, &mount))
            continue;
        if (strcmp(mount.type, "cgroup2") == 0)
            tighten_by_hierarchy(&limits, root, &mount, "");
        if (lists(mount.options, "memory"))
            tighten_by_hierarchy(&limits, root, &mount, "memory");
        if (lists(mount.options, "cpu"))
            tighten_by_hierarchy(&limits, root, &mount, "cpu");
    }
    (void)fclose(file);
    return limits;
}
