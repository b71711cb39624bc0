#include "publish/crypto.h"

#include <errno.h>
#include <openssl/pem.h>
#include <stdlib.h>
#include <string.h>

enum { SIGNATURE_BYTES = 64, BLOCK_BYTES = 1 << 16 };

static void require_openssl(bool succeeded) {
    if (!succeeded) {
        fputs("odecert: OpenSSL could not compute a hash or a signature\n", stderr);
        exit(1);
    }
}

static EVP_MD_CTX *hash_begin(void) {
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    require_openssl(context != NULL && EVP_DigestInit_ex(context, EVP_sha256(), NULL) == 1);
    return context;
}

static Hash hash_end(EVP_MD_CTX *context) {
    unsigned char digest[EVP_MAX_MD_SIZE];
    require_openssl(EVP_DigestFinal_ex(context, digest, NULL) == 1);
    EVP_MD_CTX_free(context);
    Hash hash;
    for (int i = 0; i < HASH_DIGITS / 2; i++)
        snprintf(hash.hex + 2 * i, 3, "%02x", digest[i]);
    return hash;
}

Hash hash_bytes(const void *data, size_t size) {
    EVP_MD_CTX *context = hash_begin();
    require_openssl(EVP_DigestUpdate(context, data, size) == 1);
    return hash_end(context);
}

bool hash_file(Hash *hash, const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return false;
    EVP_MD_CTX *context = hash_begin();
    char block[BLOCK_BYTES];
    for (size_t count = 0; (count = fread(block, 1, sizeof block, file)) > 0;)
        require_openssl(EVP_DigestUpdate(context, block, count) == 1);
    int cause = errno;
    bool whole = !ferror(file);
    fclose(file);
    *hash = hash_end(context);
    errno = cause;
    return whole;
}

EVP_PKEY *key_read(const char *path, KeyKind kind) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        fprintf(stderr, "odecert: cannot read the key %s: %s\n", path, strerror(errno));
        return NULL;
    }
    bool is_private = kind == KEY_PRIVATE;
    EVP_PKEY *key = is_private ? PEM_read_PrivateKey(file, NULL, NULL, NULL)
                               : PEM_read_PUBKEY(file, NULL, NULL, NULL);
    fclose(file);
    if (key != NULL && EVP_PKEY_id(key) == EVP_PKEY_ED25519)
        return key;
    EVP_PKEY_free(key);
    fprintf(stderr, "odecert: %s is not an Ed25519 %s key in PEM form%s\nMake one with: %s\n", path,
            is_private ? "private" : "public", is_private ? ", or the pass phrase is wrong" : "",
            is_private ? "openssl genpkey -algorithm ed25519 -out KEY.pem"
                       : "openssl pkey -in KEY.pem -pubout -out PUBLIC.pem");
    return NULL;
}

Bytes signature_make(EVP_PKEY *key, Bytes message) {
    unsigned char signature[SIGNATURE_BYTES];
    size_t size = sizeof signature;
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    require_openssl(context != NULL && EVP_DigestSignInit(context, NULL, NULL, NULL, key) == 1 &&
                    EVP_DigestSign(context, signature, &size, (const unsigned char *)message.data,
                                   message.size) == 1);
    EVP_MD_CTX_free(context);
    return bytes_copy(signature, size);
}

bool signature_holds(EVP_PKEY *key, Bytes message, Bytes signature) {
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    require_openssl(context != NULL && EVP_DigestVerifyInit(context, NULL, NULL, NULL, key) == 1);
    int verdict = EVP_DigestVerify(context, (const unsigned char *)signature.data, signature.size,
                                   (const unsigned char *)message.data, message.size);
    EVP_MD_CTX_free(context);
    return verdict == 1;
}
