/* Streams a page to standard output.
 *
 *   cc examples/c/render.c -I crates/webui-ffi/include -L target/release -l webui_ffi -o render
 *   LD_LIBRARY_PATH=target/release ./render protocol.bin '{"name": "Ada"}'
 */
#include <stdio.h>
#include <stdlib.h>

#include "webui_ffi.h"

static int write_chunk(const uint8_t *chunk, size_t len, void *file) {
  return fwrite(chunk, 1, len, file) != len;
}

static uint8_t *read_file(const char *path, size_t *len) {
  FILE *file = fopen(path, "rb");
  if (!file) return NULL;
  long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
  uint8_t *bytes = size > 0 ? malloc((size_t)size) : NULL;
  rewind(file);
  if (bytes) *len = fread(bytes, 1, (size_t)size, file);
  fclose(file);
  return bytes;
}

int main(int argc, char **argv) {
  size_t len = 0;
  uint8_t *bytes = argc >= 3 ? read_file(argv[1], &len) : NULL;
  if (!bytes) {
    fprintf(stderr, "usage: render <protocol.bin> <state JSON> [options JSON]\n");
    return 2;
  }
  void *handler = webui_handler_create();
  void *protocol = webui_protocol_load(bytes, len);
  free(bytes);

  const char *options = argc > 3 ? argv[3] : "{}";
  int status = protocol ? webui_handler_render_stream(handler, protocol, argv[2], options, write_chunk, stdout)
                        : WEBUI_FAILED;
  if (status == WEBUI_FAILED) fprintf(stderr, "%s\n", webui_last_error());

  webui_protocol_destroy(protocol);
  webui_handler_destroy(handler);
  return status != WEBUI_DONE;
}
