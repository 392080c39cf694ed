// The `lat_ext_*` functions that an extension leaves undefined. The system's loader can only take
// them from a shared library, so they are C. A call crosses once each way, as a message: see
// `extension-messages.ts`.

export const HOST_SOURCE = `
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { INT, FLOAT, BOOL, STRING, ARRAY, MAP, NIL, OTHER, ERROR };

struct LatExtContext;
typedef struct LatExtValue Value;
typedef Value *(*Function)(Value **, size_t);
struct LatExtValue {
    int type;
    bool is_argument;
    /* A length counts bytes or items. A map's items are its keys and values in turn. */
    union { int64_t integer; double real; size_t length; };
    char *text;
    Value **items;
    size_t capacity;
    /* A map's hash index, made on demand: each slot is 0, or the position of a value. */
    size_t *slots, slot_count;
};

static void *resized(void *memory, size_t size) {
    if (!(memory = realloc(memory, size))) abort();
    return memory;
}

static bool has_text(int type) { return type == STRING || type == ERROR; }
static bool has_items(int type) { return type == ARRAY || type == MAP; }

static Value *make(int type, int64_t integer) {
    Value *value = resized(NULL, sizeof *value);
    *value = (Value){.type = type, .integer = integer};
    return value;
}

static Value *make_text(int type, const char *bytes, size_t length) {
    Value *value = make(type, length);
    value->text = memcpy(resized(NULL, length + 1), bytes, length);
    value->text[length] = 0;
    return value;
}

static void append(Value *list, Value *item) {
    if (list->length == list->capacity) {
        list->capacity = list->capacity * 2 + 4;
        list->items = resized(list->items, list->capacity * sizeof item);
    }
    list->items[list->length++] = item;
}

static Value *copy(const Value *value) {
    if (!value) return make(NIL, 0);
    if (has_text(value->type)) return make_text(value->type, value->text, value->length);
    if (!has_items(value->type)) return make(value->type, value->integer);
    Value *list = make(value->type, 0);
    for (size_t at = 0; at < value->length; at++) append(list, copy(value->items[at]));
    return list;
}

static void release(Value *value) {
    if (has_items(value->type))
        for (size_t at = 0; at < value->length; at++) release(value->items[at]);
    free(value->text);
    free(value->items);
    free(value->slots);
    free(value);
}

static size_t *probe(Value *map, const char *key) {
    size_t hash = 5381;
    for (const char *at = key; *at; at++) hash = (hash ^ *at) * 16777619;
    for (;; hash++) {
        size_t *slot = &map->slots[hash % map->slot_count];
        if (!*slot || !strcmp(map->items[*slot - 1]->text, key)) return slot;
    }
}

static size_t *slot_of(Value *map, const char *key) {
    if (map->length >= map->slot_count) {
        map->slot_count = map->length * 2 + 7;
        map->slots = resized(map->slots, map->slot_count * sizeof(size_t));
        memset(map->slots, 0, map->slot_count * sizeof(size_t));
        for (size_t at = 1; at < map->length; at += 2) *probe(map, map->items[at - 1]->text) = at;
    }
    return probe(map, key);
}

int lat_ext_type(const Value *v) { return !v ? NIL : v->type == ERROR ? STRING : v->type; }
void lat_ext_free(Value *v) { if (v && !v->is_argument) release(v); }

Value *lat_ext_nil(void) { return make(NIL, 0); }
Value *lat_ext_int(int64_t number) { return make(INT, number); }
Value *lat_ext_bool(bool truth) { return make(BOOL, truth); }
Value *lat_ext_map_new(void) { return make(MAP, 0); }
Value *lat_ext_string(const char *s) { return s ? make_text(STRING, s, strlen(s)) : make(NIL, 0); }
Value *lat_ext_error(const char *s) { return make_text(ERROR, s ? s : "", s ? strlen(s) : 0); }

Value *lat_ext_float(double number) {
    Value *value = make(FLOAT, 0);
    value->real = number;
    return value;
}

Value *lat_ext_array(Value **items, size_t count) {
    Value *array = make(ARRAY, 0);
    for (size_t at = 0; at < count; at++) append(array, copy(items[at]));
    return array;
}

int64_t lat_ext_as_int(const Value *v) {
    int type = lat_ext_type(v);
    return type == FLOAT ? (int64_t) v->real : type == INT || type == BOOL ? v->integer : 0;
}

double lat_ext_as_float(const Value *v) {
    return lat_ext_type(v) == FLOAT ? v->real : (double) lat_ext_as_int(v);
}

bool lat_ext_as_bool(const Value *v) { return lat_ext_as_float(v) != 0; }
const char *lat_ext_as_string(const Value *v) { return lat_ext_type(v) == STRING ? v->text : ""; }
size_t lat_ext_array_len(const Value *v) { return lat_ext_type(v) == ARRAY ? v->length : 0; }

Value *lat_ext_array_get(const Value *array, size_t index) {
    return index < lat_ext_array_len(array) ? copy(array->items[index]) : NULL;
}

Value *lat_ext_map_get(const Value *map, const char *key) {
    size_t at = key && lat_ext_type(map) == MAP ? *slot_of((Value *) map, key) : 0;
    return at ? copy(map->items[at]) : NULL;
}

void lat_ext_map_set(Value *map, const char *key, Value *value) {
    if (!key || lat_ext_type(map) != MAP) return;
    Value *item = copy(value);
    size_t *slot = slot_of(map, key);
    if (*slot) {
        release(map->items[*slot]);
        map->items[*slot] = item;
        return;
    }
    append(map, lat_ext_string(key));
    *slot = map->length;
    append(map, item);
}

/* The context is a map of the functions' addresses. */
void lat_ext_register(struct LatExtContext *context, const char *name, Function function) {
    Value address = {.type = INT, .integer = (intptr_t) function};
    if (function) lat_ext_map_set((Value *) context, name, &address);
}

static Value *decode(const char **at) {
    Value *value = make(**at, 0);
    memcpy(&value->integer, *at + 1, 8);
    *at += 9;
    size_t length = value->length;
    if (has_text(value->type)) {
        free(value);
        value = make_text(STRING, *at, length);
        *at += length;
    } else if (has_items(value->type)) {
        for (value->length = 0; value->length < length;) append(value, decode(at));
    }
    return value;
}

static _Thread_local struct { char *bytes; size_t length, capacity; } reply;

static void put(const void *bytes, size_t length) {
    if (reply.length + length > reply.capacity)
        reply.bytes = resized(reply.bytes, reply.capacity = (reply.length + length) * 2);
    memcpy(reply.bytes + reply.length, bytes, length);
    reply.length += length;
}

static void encode(const Value *value) {
    char type = value->type;
    put(&type, 1);
    put(&value->integer, 8);
    if (has_text(type)) put(value->text, value->length);
    if (has_items(type))
        for (size_t at = 0; at < value->length; at++) encode(value->items[at]);
}

/* Gives the reply's length. The caller fetches one that does not fit with koine_reply. */
static size_t answer(Value *result, char *message, size_t room) {
    reply.length = 0;
    encode(result);
    lat_ext_free(result);
    if (reply.length <= room) memcpy(message, reply.bytes, reply.length);
    return reply.length;
}

void koine_reply(char *message) { memcpy(message, reply.bytes, reply.length); }

size_t koine_init(void (*init)(Value *), char *message, size_t room) {
    Value *functions = lat_ext_map_new();
    init(functions);
    return answer(functions, message, room);
}

size_t koine_call(Function function, char *message, size_t room) {
    const char *at = message;
    Value *args = decode(&at);
    /* The extension gets a list of its own, which it may reorder. */
    Value **given = resized(NULL, (args->length + 1) * sizeof args);
    for (size_t i = 0; i < args->length; i++) (given[i] = args->items[i])->is_argument = true;
    given[args->length] = NULL;
    Value *result = function(given, args->length);
    size_t length = answer(result ? result : lat_ext_nil(), message, room);
    free(given);
    release(args);
    return length;
}
`;
