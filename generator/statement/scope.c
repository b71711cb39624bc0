#include "statement/scope.h"

#include <string.h>

#include "statement/slips.h"

typedef struct {
    int ode;
    char name[MAX_NAME_LENGTH];
} MemberKey;

static size_t member_key(MemberKey *key, const Item *ode, const char *name) {
    size_t length = strlen(name);
    key->ode = ode->number;
    memcpy(key->name, name, length);
    return offsetof(MemberKey, name) + length;
}

const Declaration *ode_member(const Reader *reader, const Item *ode, const char *name) {
    for (; ode != NULL; ode = ode_base(&reader->statement->syntax, ode)) {
        MemberKey key;
        size_t size = member_key(&key, ode, name);
        const Declaration *member = table_find(&reader->members, &key, size);
        if (member != NULL) {
            return member;
        }
    }
    return NULL;
}

void suggest_members(const Reader *reader, const Item *ode, bool lets_too, Suggestion *suggestion) {
    for (; ode != NULL; ode = ode_base(&reader->statement->syntax, ode)) {
        for (int i = 0; i < ode->line_count; i++) {
            const Line *line = &ode->lines[i];
            for (int j = ode->base == NULL ? 1 : 0; j < line->count; j++) {
                suggestion_consider(suggestion, line->starts[j].name.text);
            }
            if (lets_too && line->kind == LINE_LET) {
                suggestion_consider(suggestion, line->name.text);
            }
        }
    }
}

void fail_declared_twice(Reader *reader, Name name, Place earlier) {
    reader_fail(reader, name.place, "'%s' is already declared, at %s:%d:%d", name.text,
                earlier.file, earlier.line, earlier.column);
}

static Declaration *declare(const Scope *scope, Name name, Binding binding,
                            const Declaration **list) {
    Declaration *declaration = arena_allocate(&scope->reader->scratch, 1, sizeof(Declaration));
    *declaration = (Declaration){name, binding, scope->item, *list, false};
    *list = declaration;
    return declaration;
}

static void announce_global(Scope *scope, Name name) {
    void **slot = table_slot(&scope->globals, name.text, strlen(name.text));
    if (*slot == NULL) {
        *slot = declare(scope, name, (Binding){0}, &scope->last_global);
    }
}

Scope scope_start(Reader *reader) {
    Scope scope = {.reader = reader, .globals = {.arena = &reader->scratch}};
    const Syntax *syntax = &reader->statement->syntax;
    for (int i = 0; i < syntax->item_count; i++) {
        const Item *item = scope.item = syntax->items[i];
        if (item->kind == ITEM_LET || item->kind == ITEM_PARAM || item->kind == ITEM_ODE) {
            announce_global(&scope, item->name);
        }
        for (int j = 0; j < item->guess_count; j++) {
            announce_global(&scope, item->guesses[j].name);
        }
        for (int j = 0; j < item->line_count; j++) {
            if (item->lines[j].kind == LINE_YIELDS) {
                announce_global(&scope, item->lines[j].range.name);
            }
        }
    }
    return scope;
}

void scope_declare_global(Scope *scope, Name name, Binding binding) {
    Declaration *global = table_find(&scope->globals, name.text, strlen(name.text));
    if (global->visible) {
        fail_declared_twice(scope->reader, name, global->name.place);
    }
    global->binding = binding;
    global->visible = true;
}

void scope_declare_local(Scope *scope, Name name, Binding binding) {
    (void)declare(scope, name, binding, &scope->locals);
}

static const Declaration *find_inner(const Scope *scope, const char *name) {
    for (const Declaration *local = scope->locals; local != NULL; local = local->previous) {
        if (strcmp(local->name.text, name) == 0) {
            return local;
        }
    }
    return ode_member(scope->reader, scope->ode, name);
}

static void require_distinct(const Scope *scope, Name name) {
    const Declaration *earlier = find_inner(scope, name.text);
    if (earlier != NULL) {
        fail_declared_twice(scope->reader, name, earlier->name.place);
    }
}

void scope_declare_argument(Scope *scope, Name name, int position) {
    require_distinct(scope, name);
    scope_declare_local(scope, name, (Binding){BINDING_ARGUMENT, position});
}

void scope_declare_member(Scope *scope, Name name, Binding binding) {
    require_distinct(scope, name);
    MemberKey key;
    size_t size = member_key(&key, scope->ode, name.text);
    *table_slot(&scope->reader->members, &key, size) =
        declare(scope, name, binding, &scope->last_member);
}

static const char *nearest_visible(const Scope *scope, const char *unknown) {
    Suggestion suggestion = {.unknown = unknown};
    for (const Declaration *local = scope->locals; local != NULL; local = local->previous) {
        suggestion_consider(&suggestion, local->name.text);
    }
    for (const Declaration *member = scope->last_member; member != NULL;
         member = member->previous) {
        if (ode_member(scope->reader, scope->ode, member->name.text) == member) {
            suggestion_consider(&suggestion, member->name.text);
        }
    }
    for (const Declaration *global = scope->last_global; global != NULL;
         global = global->previous) {
        if (global->visible || (global->item->kind == ITEM_LET && scope->item->kind == ITEM_LET &&
                                global->item->argument_count > 0)) {
            suggestion_consider(&suggestion, global->name.text);
        }
    }
    for (Builtin builtin = BUILTIN_PI; builtin < BUILTIN_COUNT; builtin++) {
        suggestion_consider(&suggestion, builtin_text(builtin));
    }
    return suggestion_text(&suggestion, &scope->reader->scratch);
}

/* Where a later line of the present ode declares the name, or NULL. */
static const Name *find_later_member(const Scope *scope, const char *name) {
    for (int i = 0; scope->ode != NULL && i < scope->ode->line_count; i++) {
        const Line *line = &scope->ode->lines[i];
        if (line->kind == LINE_LET && strcmp(line->name.text, name) == 0) {
            return &line->name;
        }
        for (int j = 0; j < line->count; j++) {
            if (strcmp(line->starts[j].name.text, name) == 0) {
                return &line->starts[j].name;
            }
        }
    }
    return NULL;
}

static _Noreturn void fail_unknown(const Scope *scope, const Formula *use,
                                   const Declaration *later_global) {
    Reader *reader = scope->reader;
    const char *name = use->text;
    const Name *later = later_global != NULL ? &later_global->name : find_later_member(scope, name);
    if (later != NULL) {
        reader_fail(reader, use->place,
                    "'%s' is used before its declaration, at %s:%d:%d, is complete", name,
                    later->place.file, later->place.line, later->place.column);
    }
    for (const Declaration *member = scope->last_member; scope->ode == NULL && member != NULL;
         member = member->previous) {
        if (member->binding.kind != BINDING_VARIABLE && strcmp(member->name.text, name) == 0) {
            reader_fail(reader, use->place,
                        "unknown name '%s'; outside its ode, ask a solution for it: %s%s.%s(...)",
                        name, member->item->name.text,
                        member->item->argument_count > 0 ? "(...)" : "", name);
        }
    }
    const char *advice = slip_unknown_name(name);
    reader_fail(reader, use->place, "unknown name '%s'%s", name,
                advice[0] != '\0' ? advice : nearest_visible(scope, name));
}

static bool is_function(const Item *item) {
    return item->kind == ITEM_LET && item->argument_count > 0;
}

Binding scope_find(const Scope *scope, const Formula *use) {
    const Declaration *inner = find_inner(scope, use->text);
    if (inner != NULL) {
        return inner->binding;
    }
    const Declaration *global = table_find(&scope->globals, use->text, strlen(use->text));
    if (global != NULL && global->visible) {
        return global->binding;
    }
    if (global != NULL && is_function(global->item) && is_function(scope->item)) {
        return (Binding){BINDING_FUNCTION, global->item->number};
    }
    Builtin builtin = builtin_named(use->text);
    if (builtin == BUILTIN_COUNT) {
        fail_unknown(scope, use, global);
    }
    return (Binding){BINDING_BUILTIN, (int)builtin};
}
