/* Reads the XML parts of a ZIP archive in memory, within the limits on size and nesting. */
#ifndef GCBP_CLI_READ_FORMATS_ARCHIVE_H
#define GCBP_CLI_READ_FORMATS_ARCHIVE_H

#include "base/span.h"

typedef struct archive {
    const char *name; /* for messages */
    span bytes;
    size_t position;
    void *zip;
    size_t unpacked; /* so far, of all parts */
} archive;

/* The archive must stay where it is until it is closed. Close it also after a failure. */
bool archive_open(archive *file, span bytes, const char *name);
void archive_close(archive *file);

bool archive_has(archive *file, const char *path);

typedef enum xml_step { XML_GO_ON, XML_DONE, XML_FAILED /* and has said why */ } xml_step;

/* Elements come without their prefixes. Each function may be NULL. */
typedef struct xml_handlers {
    xml_step (*start)(void *user, const char *element, const char **attributes);
    xml_step (*text)(void *user, span text);
    xml_step (*end)(void *user, const char *element);
} xml_handlers;

bool archive_read_xml(archive *file, const char *path, const xml_handlers *handlers, void *user);

/* The value of the attribute with this name after any prefix, or "". */
const char *xml_attribute(const char **attributes, const char *name);

/* Refuses the file as damaged. */
bool archive_refuse(const archive *file, const char *cause);

#endif
