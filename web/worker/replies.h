/* Builds the Reply of protocol.d.ts.  */
#ifndef GCBP_WEB_WORKER_REPLIES_H
#define GCBP_WEB_WORKER_REPLIES_H

#include <json.h>

#include "read/items.h"

/* Both take over `value`. It and its holder may be NULL. */
void reply_set(json_object *object, const char *key, json_object *value);
void reply_append(json_object *array, json_object *value);

void reply_add_columns(json_object *reply, const table *layout);
void reply_add_reading(json_object *reply, const items *input);
void reply_add_outcome(json_object *reply, const gcbp_result *result);

/* Adds the messages from `first` on, and takes over the reply. The text lasts until the next call. It is NULL if
 * memory has failed for any part. */
const char *reply_finish(json_object *reply, size_t first);

#endif
