#include "codec/schema/linked.hpp"

#include <mutex>

namespace keycodec::codec {
namespace {

struct LinkedUnits {
    std::mutex lock;
    std::vector<const LinkedUnit*> all;
};

// It is never destroyed: other threads may outlive main.
LinkedUnits& linked_units() {
    static auto& units = *new LinkedUnits;
    return units;
}

}  // namespace

LinkedUnit::LinkedUnit(const Schema& (*build)()) : schema_(build) {
    const std::lock_guard guard(linked_units().lock);
    linked_units().all.push_back(this);
}

LinkedUnit::~LinkedUnit() {
    const std::lock_guard guard(linked_units().lock);
    std::erase(linked_units().all, this);
}

std::vector<const Schema*> program_schemas() {
    std::vector<const Schema*> schemas{&bundled_schema(), &own_schema()};
    const std::lock_guard guard(linked_units().lock);
    for (const LinkedUnit* unit : linked_units().all) schemas.push_back(&unit->schema());
    return schemas;
}

std::vector<const NamedType*> listed_types() {
    std::vector<const NamedType*> all;
    for (const Schema* schema : program_schemas()) {
        for (const NamedType& type : schema->names()) {
            if (type.listed) all.push_back(&type);
        }
    }
    const auto names = [](const NamedType* type) { return type->names(); };
    std::ranges::stable_sort(all, {}, names);
    all.erase(std::unique(all.begin(), all.end(), [&](auto* a, auto* b) { return names(a) == names(b); }), all.end());
    return all;
}

}  // namespace keycodec::codec
