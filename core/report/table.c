/* Filling the table from the runs. */
#include "report/table.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct builder {
    const struct pl_view *view;
    struct pl_table *table;
    bool marks[PL_MARK_COUNT];
    struct pl_error *error;
};

static bool make_grid(struct builder *f, size_t heads, size_t rows, size_t stubs, size_t columns)
{
    struct pl_table *table = f->table;
    table->cells = pl_allocate((heads + rows) * (stubs + columns), sizeof *table->cells, f->error);
    if (table->cells == NULL) {
        return false;
    }
    table->heads = heads;
    table->lines = heads + rows;
    table->stubs = stubs;
    table->columns = stubs + columns;
    return true;
}

static struct pl_cell *cell_at(struct builder *f, size_t line, size_t column)
{
    return &f->table->cells[line * f->table->columns + column];
}

static bool put(struct builder *f, size_t line, size_t column, const struct pl_phrase *phrase)
{
    struct pl_cell *cell = cell_at(f, line, column);
    free(cell->text); /* a sweep may ask for one run twice */
    cell->text = pl_copy_text(phrase->text, f->error);
    cell->width = pl_phrase_width(phrase->text);
    return cell->text != NULL;
}

static bool put_name(struct builder *f, size_t line, size_t column, const char *name)
{
    struct pl_phrase phrase = {""};
    pl_phrase_key(&phrase, name);
    return put(f, line, column, &phrase);
}

static bool put_result(struct builder *f, size_t line, size_t column, size_t run, const char *name,
                       bool starred)
{
    const struct pl_results *results = f->view->results;
    enum pl_mark mark = pl_result_mark(results, run, name);
    mark = mark == PL_MARK_UNCONVERGED && !starred ? PL_MARK_NONE : mark;
    f->marks[mark] = true;
    struct pl_phrase phrase = {""};
    if (strcmp(name, "label") == 0) {
        pl_phrase_value(&phrase, &(struct pl_style){.key = name},
                        pl_results_cell(results, run, name));
    } else {
        pl_phrase_result(&phrase, mark, pl_results_cell(results, run, name));
    }
    cell_at(f, line, column)->run = run + 1;
    return put(f, line, column, &phrase);
}

/* One run alone: what it was, and then its results, one a line. */
static bool fill_summary(struct builder *f)
{
    static const char *const main_keys[] = {"label", "scheme", "nx",     "nt",        "cfl",
                                            "m",     "levels", "coarse", "relaxation"};
    const struct pl_results *results = f->view->results;
    const struct pl_names keys = pl_results_keys(results), columns = pl_results_columns(results);
    struct pl_list names = {0}, shown = {0};
    pl_list_extend(&names, (struct pl_names){PL_COUNT(main_keys), main_keys});
    pl_list_extend(&names, pl_list_names(&f->view->keys));
    for (size_t i = 0; i < columns.count; i++) {
        if (!pl_is_among(keys, columns.names[i])) {
            pl_list_add(&names, columns.names[i]);
        }
    }
    pl_list_remove(&names, "run");
    pl_list_remove(&names, "message");
    for (size_t i = 0; i < names.count; i++) {
        if (pl_results_cell(results, 0, names.names[i])[0] != '\0' ||
            pl_result_mark(results, 0, names.names[i]) == PL_MARK_DNC) {
            pl_list_add(&shown, names.names[i]);
        }
    }
    f->table->left_aligned = true;
    bool ok = make_grid(f, 0, shown.count, 1, 1);
    for (size_t i = 0; ok && i < shown.count; i++) {
        const char *name = shown.names[i];
        const struct pl_style style = {name, strcmp(name, "label") != 0, false, PL_KEY_DIGITS};
        struct pl_phrase value = {""};
        pl_phrase_value(&value, &style, pl_results_cell(results, 0, name));
        ok = put_name(f, i, 0, name) &&
             (pl_is_among(keys, name) ? put(f, i, 1, &value) : put_result(f, i, 1, 0, name, false));
    }
    return ok;
}

/* Whether a row key is nx with nt after it: they share a stub, as "nx × nt". */
static bool starts_grid_size(const struct pl_list *keys, size_t i)
{
    return i + 1 < keys->count && strcmp(keys->names[i], "nx") == 0 &&
           strcmp(keys->names[i + 1], "nt") == 0;
}

/* The stubs of a line; in the last line of heads, their names. */
static bool fill_stubs(struct builder *f, size_t line)
{
    const struct pl_view *view = f->view;
    const struct pl_list *keys = &view->row_keys;
    struct pl_phrase phrase = {""};
    for (size_t i = 0, column = 0; i < keys->count; i++) {
        const char *key = keys->names[i];
        if (line < f->table->heads) {
            pl_phrase_key(&phrase, key);
        } else {
            const size_t run = view->rows.first[line - f->table->heads];
            const char *text = pl_results_heading(view->results, run, key);
            pl_phrase_value(&phrase, pl_view_style(view, key), text[0] != '\0' ? text : "–");
        }
        if (starts_grid_size(keys, i)) {
            pl_phrase_add(&phrase, PL_MATH " " PL_TIMES " " PL_MATH_END);
        } else if (put(f, line, column++, &phrase)) {
            phrase.text[0] = '\0';
        } else {
            return false;
        }
    }
    return true;
}

static bool fill_heads(struct builder *f)
{
    const struct pl_view *view = f->view;
    const struct pl_list *keys = &view->column_keys;
    const size_t stubs = f->table->stubs;
    bool ok = fill_stubs(f, f->table->heads - 1);
    for (size_t i = 0; ok && keys->count == 0 && i < view->values.count; i++) {
        ok = put_name(f, 0, stubs + i, view->values.names[i]);
    }
    for (size_t column = 0; column < view->columns.count; column++) {
        const size_t *run = &view->columns.first[column];
        bool joined = column > 0;
        for (size_t line = 0; ok && line < keys->count; line++) {
            const struct pl_phrase head =
                pl_view_describe(view, (struct pl_names){1, &keys->names[line]}, *run);
            joined = joined && pl_runs_agree(view->results, run[-1], *run, keys->names[line]);
            cell_at(f, line, stubs + column)->joined = joined;
            ok = put(f, line, stubs + column, &head);
        }
    }
    return ok;
}

static bool fill_sweep(struct builder *f)
{
    const struct pl_view *view = f->view;
    const struct pl_list *values = &view->values;
    const size_t heads = view->column_keys.count > 0 ? view->column_keys.count : 1;
    size_t stubs = 0;
    for (size_t i = 0; i < view->row_keys.count; i++) {
        stubs += !starts_grid_size(&view->row_keys, i);
    }
    bool ok = make_grid(f, heads, view->rows.count, stubs, view->columns.count * values->count) &&
              fill_heads(f);
    for (size_t row = 0; ok && row < view->rows.count; row++) {
        ok = fill_stubs(f, heads + row);
    }
    for (size_t run = 0; run < pl_results_count(view->results); run++) {
        for (size_t i = 0; ok && i < values->count; i++) {
            ok = put_result(f, heads + view->rows.of[run], stubs + view->columns.of[run] + i, run,
                            values->names[i], i == 0);
        }
    }
    if (view->column_keys.count > 0) {
        pl_phrase_add(&f->table->caption, "%s", f->table->caption.text[0] != '\0' ? ": " : "");
        pl_phrase_key(&f->table->caption, values->names[0]);
    }
    return ok;
}

static void add_notes(const struct builder *f)
{
    struct pl_phrase *notes = &f->table->notes;
    const struct pl_list *added = &f->view->added;
    const char *space = "";
    for (enum pl_mark mark = PL_MARK_NONE + 1; mark < PL_MARK_COUNT; mark++) {
        if (f->marks[mark]) {
            pl_phrase_add(notes, "%s%s", space, pl_mark_note(mark));
            space = " ";
        }
    }
    for (size_t i = 0; i < added->count; i++) {
        pl_phrase_add(notes, "%s%s", i > 0 ? "" : space,
                      i > 0 ? ", " : "Added so that no two runs share a cell: ");
        pl_phrase_key(notes, added->names[i]);
    }
    pl_phrase_add(notes, "%s", added->count > 0 ? "." : "");
}

bool pl_table_make(const struct pl_view *view, struct pl_table *table, struct pl_error *error)
{
    enum { TITLE_CHARACTERS = 200 };
    *table = (struct pl_table){0};
    struct builder f = {.view = view, .table = table, .error = error};
    pl_phrase_quote(&table->caption, pl_results_overview(view->results)->title, TITLE_CHARACTERS);
    const bool ok = pl_view_is_single(view) ? fill_summary(&f) : fill_sweep(&f);
    add_notes(&f);
    return ok;
}

void pl_table_free(struct pl_table *table)
{
    for (size_t i = 0; i < table->lines * table->columns; i++) {
        free(table->cells[i].text);
    }
    free(table->cells);
    *table = (struct pl_table){0};
}
