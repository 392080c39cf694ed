/* The interface between Koine and a Lattice extension written in C.
 *
 *     cc -shared -fPIC -I include -o extensions/NAME/NAME.so NAME.c
 *
 * There is nothing to link with: Koine supplies these functions as it loads the extension.
 *
 * Every function here that gives a LatExtValue gives a new one, which the caller must either
 * return to Lattice or pass to lat_ext_free. Containers copy what is put in and what is taken out.
 */
#ifndef LATTICE_EXT_H
#define LATTICE_EXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define LATTICE_EXT_API_VERSION 1

typedef struct LatExtValue LatExtValue;
typedef struct LatExtContext LatExtContext;

/* The arguments are Koine's, and last until the function returns. A NULL result is nil. */
typedef LatExtValue *(*LatExtFn)(LatExtValue **args, size_t argc);
typedef void (*LatExtInitFn)(LatExtContext *context);

/* The extension defines this. It runs once, and registers the extension's functions. */
void lat_ext_init(LatExtContext *context);
void lat_ext_register(LatExtContext *context, const char *name, LatExtFn function);

typedef enum {
    LAT_EXT_INT = 0,
    LAT_EXT_FLOAT = 1,
    LAT_EXT_BOOL = 2,
    LAT_EXT_STRING = 3,
    LAT_EXT_ARRAY = 4,
    LAT_EXT_MAP = 5,
    LAT_EXT_NIL = 6,
    LAT_EXT_OTHER = 7 /* It cannot be read, but the call that received it may hand it back. */
} LatExtType;

LatExtType lat_ext_type(const LatExtValue *value);
void lat_ext_free(LatExtValue *value);

LatExtValue *lat_ext_nil(void);
/* Returning this raises the message in Lattice. */
LatExtValue *lat_ext_error(const char *message);

/* Numbers convert to one another. A value of any other type reads as 0, false or "". */
LatExtValue *lat_ext_int(int64_t number);
int64_t lat_ext_as_int(const LatExtValue *value);
LatExtValue *lat_ext_float(double number);
double lat_ext_as_float(const LatExtValue *value);
LatExtValue *lat_ext_bool(bool truth);
bool lat_ext_as_bool(const LatExtValue *value);
LatExtValue *lat_ext_string(const char *text);
/* The text lasts as long as the value. */
const char *lat_ext_as_string(const LatExtValue *value);

LatExtValue *lat_ext_array(LatExtValue **items, size_t count);
size_t lat_ext_array_len(const LatExtValue *array);
/* NULL past the end. */
LatExtValue *lat_ext_array_get(const LatExtValue *array, size_t index);

LatExtValue *lat_ext_map_new(void);
void lat_ext_map_set(LatExtValue *map, const char *key, LatExtValue *value);
/* NULL if the key is absent. */
LatExtValue *lat_ext_map_get(const LatExtValue *map, const char *key);

#ifdef __cplusplus
}
#endif

#endif
