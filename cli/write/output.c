#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define LINK_LIMIT 40

/* For the signal handler: the drafts of the answer, the certificate and the stock, and a scratch file. */
static const char *volatile drafts[4];

void output_remove_drafts(void) {
    for (size_t index = 0; index < LENGTH_OF(drafts); index++)
        if (drafts[index] != NULL)
            unlink(drafts[index]);
}

void output_track_draft(const char *old, const char *new) {
    size_t index = 0;
    while (index + 1 < LENGTH_OF(drafts) && drafts[index] != old)
        index++;
    drafts[index] = new;
}

/* ---- Paths ---- */

static bool is_stream(const char *path) {
    return path == NULL || strcmp(path, "-") == 0;
}

static bool is_same_file(const struct stat *left, const struct stat *right) {
    return left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

static size_t directory_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash + 1 - path);
}

/* N for a path such as /dev/fd/N or /proc/PID/fd/N, which names an open file rather than a place; else -1. */
static int descriptor_named(const char *path) {
    size_t length = directory_length(path), digits = strspn(path + length, "0123456789");
    if (digits == 0 || digits > 9 || path[length + digits] != '\0')
        return -1;
    struct stat entry, descriptors;
    bool is_open_file = lstat(path, &entry) == 0 && S_ISLNK(entry.st_mode) &&
                        stat("/proc/self/fd", &descriptors) == 0 && entry.st_dev == descriptors.st_dev;
    return is_open_file ? (int)strtol(path + length, NULL, 10) : -1;
}

/* Where the path leads, even if nothing is there yet, so that a link stays a link. It stops at an open file. */
static bool follow_links(const char *path, char target[PATH_MAX]) {
    size_t kept = 0;
    char link[PATH_MAX];
    for (int hops = 0; hops < LINK_LIMIT; hops++) {
        if (snprintf(target + kept, PATH_MAX - kept, "%s", path) >= (int)(PATH_MAX - kept)) {
            errno = ENAMETOOLONG;
            return false;
        }
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0 || descriptor_named(target) >= 0)
            return true;
        link[length] = '\0';
        kept = link[0] == '/' ? 0 : directory_length(target);
        path = link;
    }
    errno = ELOOP;
    return false;
}

static bool stat_directory(char path[PATH_MAX], struct stat *status) {
    size_t length = directory_length(path);
    path[length] = '\0';
    return stat(length == 0 ? "." : path, status) == 0;
}

static bool would_be_same_file(const char *left, const char *right) {
    char left_target[PATH_MAX], right_target[PATH_MAX];
    struct stat left_status, right_status;
    return follow_links(left, left_target) && follow_links(right, right_target) &&
           strcmp(left_target + directory_length(left_target), right_target + directory_length(right_target)) ==
               0 &&
           stat_directory(left_target, &left_status) && stat_directory(right_target, &right_status) &&
           is_same_file(&left_status, &right_status);
}

bool paths_collide(const char *written, const char *other, int other_stream) {
    struct stat left, right;
    bool has_left = (is_stream(written) ? fstat(STDOUT_FILENO, &left) : stat(written, &left)) == 0;
    bool has_right = (is_stream(other) ? fstat(other_stream, &right) : stat(other, &right)) == 0;
    if (has_left && has_right)
        return is_same_file(&left, &right) &&
               (S_ISREG(left.st_mode) || (other_stream == STDOUT_FILENO && S_ISFIFO(left.st_mode)));
    return !has_left && !has_right && other_stream == STDOUT_FILENO && !is_stream(written) && !is_stream(other) &&
           would_be_same_file(written, other);
}

/* ---- Opening ---- */

static bool fail_to_write(const output *out, int number) {
    return fail_with_errno((place){.file = out->name}, "write it", number);
}

static void use_stream(output *out, int descriptor) {
    struct stat status;
    out->descriptor = descriptor;
    bool is_file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    bool appends = (fcntl(descriptor, F_GETFL) & O_APPEND) != 0;
    if (is_file && !appends && lseek(descriptor, 0, SEEK_CUR) == status.st_size)
        out->first_offset = status.st_size;
}

static mode_t usual_mode(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* Gives the draft the owner, group and mode of the file that it replaces, as far as the system allows: only root
 * may give a file away, and some file systems have no modes. Another group gets no more rights than anyone has. */
static void inherit(int draft, const struct stat *old) {
    bool keeps_group = fchown(draft, old->st_uid, old->st_gid) == 0 || fchown(draft, (uid_t)-1, old->st_gid) == 0;
    mode_t allowed = keeps_group ? 0777 : 0707 | (old->st_mode & 07) << 3;
    (void)fchmod(draft, old->st_mode & allowed);
}

/* `old` is NULL for a new file. */
static bool open_draft(output *out, const char *target, const struct stat *old) {
    out->final_path = strdup(target);
    if (out->final_path == NULL ||
        asprintf(&out->draft_path, "%.*s.gcbp-XXXXXX", (int)directory_length(target), target) < 0) {
        free(out->final_path);
        return fail_out_of_memory();
    }
    out->descriptor = mkstemp(out->draft_path);
    if (out->descriptor < 0) {
        int number = errno;
        free(out->final_path);
        free(out->draft_path);
        return fail_to_write(out, number);
    }
    output_track_draft(NULL, out->draft_path);
    out->owns_descriptor = true;
    if (old != NULL)
        inherit(out->descriptor, old);
    else
        (void)fchmod(out->descriptor, usual_mode());
    return true;
}

static bool leads_to(int descriptor, const struct stat *file) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && is_same_file(&status, file);
}

static bool open_path(output *out, const char *path, bool is_probe) {
    char target[PATH_MAX];
    struct stat status;
    if (!follow_links(path, target))
        return fail_to_write(out, errno);
    if (stat(path, &status) != 0)
        return errno == ENOENT ? open_draft(out, target, NULL) : fail_to_write(out, errno);
    if (S_ISDIR(status.st_mode))
        return fail_to_write(out, EISDIR);
    /* What the caller has opened for us is written as it was opened, so that `3>>log` appends. */
    int named = descriptor_named(target);
    const int streams[] = {named, STDOUT_FILENO, STDERR_FILENO};
    for (size_t index = 0; index < LENGTH_OF(streams); index++) {
        if (!leads_to(streams[index], &status))
            continue;
        if ((fcntl(streams[index], F_GETFL) & O_ACCMODE) == O_RDONLY)
            return fail_to_write(out, EBADF);
        use_stream(out, streams[index]);
        return true;
    }
    if (access(path, W_OK) != 0)
        return fail_to_write(out, errno);
    if (S_ISREG(status.st_mode) && named < 0)
        return open_draft(out, target, &status);
    /* A pipe, a device or another process's open file is written in place. A probe must not open it, or its
     * reader would see an end. */
    int flags = O_WRONLY | O_CLOEXEC | O_NOCTTY | (S_ISREG(status.st_mode) ? O_APPEND : 0);
    out->descriptor = is_probe ? -1 : open(path, flags);
    out->owns_descriptor = out->descriptor >= 0;
    return is_probe || out->owns_descriptor || fail_to_write(out, errno);
}

static bool start(output *out, const char *path, bool is_probe) {
    memset(out, 0, offsetof(output, buffer));
    out->name = is_stream(path) ? "standard output" : path;
    out->first_offset = -1;
    if (!is_stream(path))
        return open_path(out, path, is_probe);
    use_stream(out, STDOUT_FILENO);
    return true;
}

bool output_open(output *out, const char *path) {
    return start(out, path, false);
}

void output_open_in_memory(output *out) {
    memset(out, 0, offsetof(output, buffer));
    out->descriptor = -1;
    out->first_offset = -1;
    out->error = ENOBUFS; /* so that nothing leaves the buffer */
}

span output_take(output *out) {
    span text = {out->buffer, out->length};
    out->length = 0;
    return text;
}

bool output_probe(const char *path) {
    output trial;
    if (!start(&trial, path, true))
        return false;
    trial.first_offset = -1;
    output_discard(&trial);
    return true;
}

/* ---- Writing ---- */

static void write_all(output *out, span text) {
    out->passed_on += text.length;
    while (text.length > 0 && out->error == 0) {
        ssize_t written = write(out->descriptor, text.text, text.length);
        if (written >= 0)
            text = span_after(text, (size_t)written);
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = out->descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            out->error = errno;
    }
}

void output_write_through(output *out, span text) {
    write_all(out, (span){out->buffer, out->length});
    out->length = 0;
    if (text.length >= OUTPUT_BUFFER_BYTES) {
        write_all(out, text);
        return;
    }
    memcpy(out->buffer, text.text, text.length);
    out->length = text.length;
}

void put_integer(output *out, int64_t value) {
    char digits[20], *end = digits + sizeof digits;
    put_span(out, span_between(digits_before(end, (uint64_t)value), end));
}

void put_format(output *out, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments); /* NOLINT(clang-analyzer-valist.Uninitialized) */
    va_end(arguments);
    put(out, text);
}

/* ---- Ending ---- */

bool output_finish(output *out) {
    output_write_through(out, span_of(""));
    /* Without this, a crash soon after the rename could leave an empty file in place of the old one. */
    bool is_open_draft = out->draft_path != NULL && out->owns_descriptor;
    if (is_open_draft && out->error == 0 && fsync(out->descriptor) != 0 && errno != EINVAL && errno != ENOSYS)
        out->error = errno;
    if (out->owns_descriptor && close(out->descriptor) != 0 && out->error == 0)
        out->error = errno;
    out->owns_descriptor = false;
    if (out->error == 0 || out->error == EPIPE)
        return true;
    output_discard(out);
    return fail_in_system((place){.file = out->name},
                          "cannot write it: %s; free some space, or write elsewhere with -o", strerror(out->error));
}

static void forget_paths(output *out) {
    if (out->draft_path != NULL)
        output_track_draft(out->draft_path, NULL);
    free(out->draft_path);
    free(out->final_path);
    out->draft_path = out->final_path = NULL;
}

bool output_commit(output *out) {
    if (!output_finish(out))
        return false;
    if (out->draft_path != NULL && rename(out->draft_path, out->final_path) != 0) {
        int number = errno;
        output_discard(out);
        return fail_in_system((place){.file = out->name}, "cannot write it: %s", strerror(number));
    }
    forget_paths(out);
    return true;
}

void output_discard(output *out) {
    if (out->owns_descriptor)
        close(out->descriptor);
    if (out->draft_path != NULL)
        unlink(out->draft_path);
    if (out->first_offset >= 0 && ftruncate(out->descriptor, out->first_offset) == 0)
        lseek(out->descriptor, out->first_offset, SEEK_SET);
    out->owns_descriptor = false;
    out->first_offset = -1;
    forget_paths(out);
}
