#include "statement/syntax.h"

#include <string.h>

const char *relation_text(Relation relation) {
    static const char *const texts[] = {"<", "<=", ">", ">=", "=", "in"};
    return texts[relation];
}

const char *builtin_text(Builtin builtin) {
    static const char *const texts[BUILTIN_COUNT] = {"pi",  "sqrt", "exp", "log", "sin",
                                                     "cos", "atan", "abs", "min", "max"};
    return texts[builtin];
}

Builtin builtin_named(const char *name) {
    Builtin builtin = BUILTIN_PI;
    while (builtin < BUILTIN_COUNT && strcmp(name, builtin_text(builtin)) != 0) {
        builtin++;
    }
    return builtin;
}

const Item *ode_base(const Syntax *syntax, const Item *ode) {
    return ode->base != NULL ? syntax->items[ode->base->binding.index] : NULL;
}
