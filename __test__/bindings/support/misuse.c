/* Gives the C library what it must refuse, and shares it between threads.
 * Its arguments are the files of two protocols: see c.test.js. It prints the results that Node must agree with. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "webui_ffi.h"

#define CHECK(condition) \
  if (!(condition)) fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)
#define FAILS(call, code) CHECK(!(call) && failed_with(code))
#define STREAM_FAILS(code, ...) CHECK(webui_handler_render_stream(__VA_ARGS__) == WEBUI_FAILED && failed_with(code))

enum { THREADS = 4, ROUNDS = 25 };

static const char *const STATE = "{\"name\": \"Zoë\"}";
static uint8_t bytes[4096];
static size_t len;
static void *handler;
static void *loaded;

static int failed_with(const char *code) {
  return webui_last_error() && strstr(webui_last_error(), "help: ") && strcmp(webui_last_error_code(), code) == 0;
}

static void read_protocol(const char *path) {
  FILE *file = fopen(path, "rb");
  CHECK(file);
  len = fread(bytes, 1, sizeof bytes, file);
  CHECK(feof(file));
  fclose(file);
}

static void print_and_free(char *result) {
  CHECK(result && !webui_last_error() && !webui_last_error_code());
  puts(result);
  webui_free(result);
}

struct sink {
  char text[4096];
  int chunks;
  int stop_at;
};

static int collect(const uint8_t *chunk, size_t size, void *user_data) {
  struct sink *sink = user_data;
  strncat(sink->text, (const char *)chunk, size);
  return ++sink->chunks == sink->stop_at;
}

static void null_pointers(void) {
  FAILS(webui_handler_create_with_plugin(NULL), "invalid-option");
  FAILS(webui_protocol_load(NULL, len), "invalid-option");
  for (int null = 0; null < 5; null++) {
#define OR_NULL(position, value) (null == position ? NULL : value)
    FAILS(webui_handler_render(OR_NULL(0, handler), OR_NULL(1, bytes), len, OR_NULL(2, STATE), OR_NULL(3, ""),
                               OR_NULL(4, "/")), "invalid-option");
    FAILS(webui_render_partial(OR_NULL(0, bytes), len, OR_NULL(1, STATE), OR_NULL(2, ""), OR_NULL(3, "/"),
                               OR_NULL(4, "")), "invalid-option");
    STREAM_FAILS("invalid-option", OR_NULL(0, handler), OR_NULL(1, loaded), OR_NULL(2, STATE), OR_NULL(3, "{}"),
                 OR_NULL(4, collect), NULL);
  }
  webui_free(NULL);
  webui_handler_destroy(NULL);
  webui_protocol_destroy(NULL);
}

static void bad_text(void) {
  FAILS(webui_handler_create_with_plugin("\xff"), "invalid-option");
  FAILS(webui_handler_create_with_plugin("slow"), "invalid-option");
  FAILS(webui_handler_render(handler, bytes, len, "{\"name\": \"\xc3\"}", "", "/"), "invalid-state");
  FAILS(webui_handler_render(handler, bytes, len, "{", "", "/"), "invalid-state");
  FAILS(webui_handler_render(handler, bytes, len, "{\"name\": \"\\u0000\"}", "", "/"), "invalid-state");
  FAILS(webui_handler_render(handler, bytes, len, STATE, "\xff", "/"), "invalid-option");
  FAILS(webui_handler_render(handler, bytes, len, STATE, "", "/\xff"), "invalid-option");
  FAILS(webui_handler_render(handler, bytes, len, STATE, "other.html", "/"), "unknown-entry");
  FAILS(webui_render_partial(bytes, len, STATE, "", "/users/7", "\xff"), "invalid-option");
  FAILS(webui_render_partial(bytes, len, STATE, "", "/nowhere", ""), "no-route");
  STREAM_FAILS("invalid-option", handler, loaded, STATE, "{\"nonce\": \"\xff\"}", collect, NULL);
  STREAM_FAILS("invalid-option", handler, loaded, STATE, "{\"request_path\": \"/\"}", collect, NULL);
}

static void cut_protocols(void) {
  for (size_t cut = 1; cut < len; cut++) {
    /* On the heap, valgrind sees a read past the end. */
    uint8_t *start = memcpy(malloc(cut), bytes, cut);
    FAILS(webui_protocol_load(start, cut), "invalid-protocol");
    FAILS(webui_handler_render(handler, start, cut, STATE, "", "/"), "invalid-protocol");
    FAILS(webui_render_partial(start, cut, STATE, "", "/", ""), "invalid-protocol");
    free(start);
  }
  FAILS(webui_protocol_load(bytes, 0), "invalid-protocol");
  FAILS(webui_protocol_load(bytes, (size_t)-1), "limit-exceeded");
}

static void a_callback_that_stops(void) {
  struct sink sink = {.stop_at = 2};
  CHECK(webui_handler_render_stream(handler, loaded, STATE, "{\"chunkSize\": 4}", collect, &sink) == WEBUI_STOPPED);
  CHECK(sink.chunks == 2 && strlen(sink.text) == 8 && !webui_last_error());
}

static void *render_many(void *number) {
  char state[32], name[16];
  snprintf(name, sizeof name, "thread %d", *(int *)number);
  snprintf(state, sizeof state, "{\"name\": \"%s\"}", name);
  CHECK(!webui_last_error());
  for (int round = 0; round < ROUNDS; round++) {
    struct sink sink = {0};
    char *page = webui_handler_render(handler, bytes, len, state, "", "/users/7");
    const char *options = "{\"requestPath\": \"/users/7\", \"chunkSize\": 8}";
    CHECK(webui_handler_render_stream(handler, loaded, state, options, collect, &sink) == WEBUI_DONE);
    CHECK(page && strstr(page, name) && strcmp(page, sink.text) == 0);
    webui_free(page);
    FAILS(webui_handler_render(handler, bytes, len, "{", "", "/"), "invalid-state");
  }
  return NULL;
}

static void several_threads(void) {
  pthread_t threads[THREADS];
  int numbers[THREADS];
  FAILS(webui_protocol_load(NULL, 0), "invalid-option");
  for (int index = 0; index < THREADS; index++) {
    numbers[index] = index;
    CHECK(pthread_create(&threads[index], NULL, render_many, &numbers[index]) == 0);
  }
  for (int index = 0; index < THREADS; index++) pthread_join(threads[index], NULL);
  CHECK(failed_with("invalid-option"));
}

int main(int argc, char **argv) {
  CHECK(argc == 3);
  read_protocol(argv[1]);
  handler = webui_handler_create();
  loaded = webui_protocol_load(bytes, len);
  CHECK(handler && loaded);

  several_threads();
  null_pointers();
  bad_text();
  cut_protocols();
  a_callback_that_stops();

  void *hydrating = webui_handler_create_with_plugin("webui");
  print_and_free(webui_handler_render(hydrating, bytes, len, STATE, "index.html", "/users/7"));
  print_and_free(webui_render_partial(bytes, len, STATE, "index.html", "/users/7", ""));
  /* Other bytes at the same address. */
  read_protocol(argv[2]);
  print_and_free(webui_handler_render(hydrating, bytes, len, STATE, "", "/users/7"));

  webui_handler_destroy(hydrating);
  webui_handler_destroy(handler);
  webui_protocol_destroy(loaded);
  return 0;
}
