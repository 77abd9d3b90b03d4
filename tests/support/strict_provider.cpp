#include "support/strict_provider.hpp"

#include <openssl/core_dispatch.h>
#include <openssl/core_names.h>
#include <openssl/params.h>
#include <openssl/provider.h>

#include <list>
#include <map>
#include <string>
#include <vector>

namespace test {
namespace {

OSSL_PROVIDER* lender() {
    static OSSL_LIB_CTX* const library = OSSL_LIB_CTX_new();
    static OSSL_PROVIDER* const provider = OSSL_PROVIDER_load(library, "default");
    return provider;
}

OSSL_FUNC_signature_set_ctx_params_fn* lent_set = nullptr;
OSSL_FUNC_signature_verify_fn* lent_verify = nullptr;
OSSL_FUNC_digest_init_fn* lent_digest = nullptr;
int salt_asked_for = 0;

int set_strictly(void* operation, const OSSL_PARAM* parameters) {
    const char* digest = "";
    OSSL_PARAM_get_utf8_string_ptr(OSSL_PARAM_locate_const(parameters, OSSL_SIGNATURE_PARAM_DIGEST), &digest);
    if (const OSSL_PARAM* salt = OSSL_PARAM_locate_const(parameters, OSSL_SIGNATURE_PARAM_PSS_SALTLEN)) {
        const bool as_text = salt->data_type == OSSL_PARAM_UTF8_STRING;
        salt_asked_for =
            as_text ? std::stoi(static_cast<const char*>(salt->data)) : *static_cast<const int*>(salt->data);
    }
    return std::string_view(digest) == "SHA1" ? 0 : lent_set(operation, parameters);
}

int verify_strictly(void* operation, const unsigned char* signature, size_t size, const unsigned char* input,
                    size_t input_size) {
    return salt_asked_for > 32 ? 0 : lent_verify(operation, signature, size, input, input_size);
}

int count_digest(void* operation, const OSSL_PARAM* parameters) {
    ++digests_started;
    return lent_digest(operation, parameters);
}

template <class Function>
void wrap(OSSL_DISPATCH& entry, int id, Function*& lent, Function* ours) {
    if (entry.function_id != id) return;
    lent = reinterpret_cast<Function*>(entry.function);
    entry.function = reinterpret_cast<void (*)()>(ours);
}

const OSSL_DISPATCH* wrapped(int operation, const OSSL_ALGORITHM& algorithm) {
    static auto& kept = *new std::list<std::vector<OSSL_DISPATCH>>;
    auto& table = kept.emplace_back();
    const std::string_view names = algorithm.algorithm_names;
    for (const OSSL_DISPATCH* lent = algorithm.implementation; lent->function_id != 0; ++lent) {
        OSSL_DISPATCH& entry = table.emplace_back(*lent);
        if (operation == OSSL_OP_SIGNATURE && names.starts_with("RSA:")) {
            wrap(entry, OSSL_FUNC_SIGNATURE_SET_CTX_PARAMS, lent_set, set_strictly);
            wrap(entry, OSSL_FUNC_SIGNATURE_VERIFY, lent_verify, verify_strictly);
        } else if (operation == OSSL_OP_DIGEST && names.starts_with("SHA2-256:")) {
            wrap(entry, OSSL_FUNC_DIGEST_INIT, lent_digest, count_digest);
        }
    }
    table.push_back({});
    return table.data();
}

const OSSL_ALGORITHM* query(void* /*provider*/, int operation, int* no_cache) {
    static auto& kept = *new std::map<int, std::vector<OSSL_ALGORITHM>>;
    auto& table = kept[operation];
    const OSSL_ALGORITHM* lent = OSSL_PROVIDER_query_operation(lender(), operation, no_cache);
    if (!table.empty() || lent == nullptr) return lent != nullptr ? table.data() : nullptr;
    for (; lent->algorithm_names != nullptr; ++lent)
        table.emplace_back(*lent).implementation = wrapped(operation, *lent);
    table.push_back({});
    return table.data();
}

int start_provider(const OSSL_CORE_HANDLE* /*core*/, const OSSL_DISPATCH* /*in*/, const OSSL_DISPATCH** out,
                   void** context) {
    static const std::vector<OSSL_DISPATCH> functions{
        {OSSL_FUNC_PROVIDER_QUERY_OPERATION, reinterpret_cast<void (*)()>(query)}, {}};
    *out = functions.data();
    *context = OSSL_PROVIDER_get0_provider_ctx(lender());
    return 1;
}

OSSL_LIB_CTX* library_with(const char* provider) {
    OSSL_LIB_CTX* library = OSSL_LIB_CTX_new();
    OSSL_PROVIDER_add_builtin(library, "strict", start_provider);
    OSSL_PROVIDER_load(library, provider);
    return library;
}

}  // namespace

OSSL_LIB_CTX* strict_library() {
    static OSSL_LIB_CTX* const library = library_with("strict");
    return library;
}

OSSL_LIB_CTX* null_library() {
    static OSSL_LIB_CTX* const library = library_with("null");
    return library;
}

}  // namespace test
