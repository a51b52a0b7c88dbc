/* The C interface of the WebUI renderer. Every string is NUL-terminated UTF-8. */

#ifndef WEBUI_FFI_H
#define WEBUI_FFI_H

/* Generated from crates/webui-ffi by `npm run build:ffi -- --header`. Do not edit. */

#include <stddef.h>
#include <stdint.h>

/**
 * The whole page was given to the callback.
 */
#define WEBUI_DONE 0

/**
 * The callback stopped the render. This is not a failure.
 */
#define WEBUI_STOPPED 1

/**
 * The render failed, and `webui_last_error` says why.
 */
#define WEBUI_FAILED -1

/**
 * Receives `len` bytes of whole UTF-8, with no NUL after them, which are valid until it returns.
 * It returns 0 to go on, and anything else to stop. It must not unwind or `longjmp`.
 */
typedef int (*WebuiChunkCallback)(const uint8_t *chunk, size_t len, void *user_data);

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * Makes a handler, which threads may share. End it with `webui_handler_destroy`.
 */
void *webui_handler_create(void);

/**
 * Makes a handler with the plugin "webui", "fast-v3", "fast-v2" or "fast". Returns NULL on failure.
 *
 * # Safety
 * `plugin_id` is a string.
 */
void *webui_handler_create_with_plugin(const char *plugin_id);

/**
 * Renders a page of at most 512 MiB, to be freed with `webui_free`. Returns NULL on failure.
 * An empty `entry` means index.html, or the only entry. The handler remembers the last few protocols that it read.
 *
 * # Safety
 * `handler` has not been destroyed, `protocol` points to `len` bytes, and the others are strings.
 */
char *webui_handler_render(void *handler,
                           const uint8_t *protocol,
                           size_t len,
                           const char *state_json,
                           const char *entry,
                           const char *request_path);

/**
 * Gives the JSON that a router needs to navigate, to be freed with `webui_free`. Returns NULL on failure.
 * It uses the plugin that the protocol was built with. `inventory_hex` may be empty.
 *
 * # Safety
 * `protocol` points to `len` bytes, and the others are strings.
 */
char *webui_render_partial(const uint8_t *protocol,
                           size_t len,
                           const char *state_json,
                           const char *entry,
                           const char *request_path,
                           const char *inventory_hex);

/**
 * Reads and checks a protocol, which threads may share. The bytes are not needed afterwards.
 * End it with `webui_protocol_destroy`. Returns NULL on failure.
 *
 * # Safety
 * `protocol` points to `len` bytes.
 */
void *webui_protocol_load(const uint8_t *protocol, size_t len);

/**
 * Renders a page in chunks, on the calling thread. Returns WEBUI_DONE, WEBUI_STOPPED or WEBUI_FAILED.
 * `options_json` is an object of Node's render options, such as {"requestPath": "/cart"}, or {} for none.
 *
 * # Safety
 * `handler` and `loaded_protocol` have not been destroyed, and `state_json` and `options_json` are strings.
 * `user_data` is only passed on, and may be NULL.
 */
int webui_handler_render_stream(void *handler,
                                const void *loaded_protocol,
                                const char *state_json,
                                const char *options_json,
                                WebuiChunkCallback on_chunk,
                                void *user_data);

/**
 * Ends a handler. NULL is allowed.
 *
 * # Safety
 * No thread uses `handler` now or later.
 */
void webui_handler_destroy(void *handler);

/**
 * Ends a loaded protocol. NULL is allowed.
 *
 * # Safety
 * No thread uses `loaded_protocol` now or later.
 */
void webui_protocol_destroy(void *loaded_protocol);

/**
 * Frees what a render returned. NULL is allowed.
 *
 * # Safety
 * `result` came from this library, its length has not been changed, and it is not used later.
 */
void webui_free(char *result);

/**
 * Why this thread's last create, load or render failed, or NULL if it did not.
 * The text is not to be freed, and is valid until the thread's next such call.
 */
const char *webui_last_error(void);

/**
 * The code of that failure, such as "invalid-state", or "panic" for a bug in the library. It is valid as long.
 */
const char *webui_last_error_code(void);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* WEBUI_FFI_H */
