/* SHA-256 and Ed25519, from OpenSSL, in the forms that sha256sum and openssl pkeyutl use. */
#ifndef ODECERT_CRYPTO_H
#define ODECERT_CRYPTO_H

#include <openssl/evp.h>

#include "publish/bytes.h"

enum { HASH_DIGITS = 64 };

typedef struct {
    char hex[HASH_DIGITS + 1];
} Hash;

Hash hash_bytes(const void *data, size_t size);
/* Reads a block at a time. On failure errno has the cause. */
bool hash_file(Hash *hash, const char *path);

typedef enum { KEY_PRIVATE, KEY_PUBLIC } KeyKind;

/* An Ed25519 key in PEM form, or NULL after a message. Free it with EVP_PKEY_free. */
EVP_PKEY *key_read(const char *path, KeyKind kind);
Bytes signature_make(EVP_PKEY *key, Bytes message);
bool signature_holds(EVP_PKEY *key, Bytes message, Bytes signature);

#endif
