/* Filling the table from the runs. */
#include "report/table/table.h"

#include "base/memory.h"
#include "report/value.h"
#include "store/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct builder {
    const struct pl_view *view;
    struct pl_table *table;
    struct pl_error *error;
};

static bool make_cells(struct builder *b, size_t heads, size_t rows, size_t stubs, size_t columns)
{
    struct pl_table *table = b->table;
    table->cells = pl_allocate((heads + rows) * (stubs + columns), sizeof *table->cells, b->error);
    if (table->cells == NULL) {
        return false;
    }
    table->heads = heads;
    table->lines = heads + rows;
    table->stubs = stubs;
    table->columns = stubs + columns;
    return true;
}

static struct pl_cell *cell_at(struct builder *b, size_t line, size_t column)
{
    return &b->table->cells[line * b->table->columns + column];
}

static bool put(struct builder *b, size_t line, size_t column, const struct pl_phrase *phrase)
{
    struct pl_cell *cell = cell_at(b, line, column);
    free(cell->text); /* a sweep may ask for one run twice */
    cell->text = pl_copy_text(phrase->text, b->error);
    return cell->text != NULL;
}

static bool put_name(struct builder *b, size_t line, size_t column, const char *name)
{
    struct pl_phrase phrase = {""};
    pl_phrase_name(&phrase, b->view, name);
    return put(b, line, column, &phrase);
}

static bool put_result(struct builder *b, size_t line, size_t column, size_t run, const char *name,
                       bool with_signs)
{
    const enum pl_mark mark = pl_mark_of(b->view, run, name);
    const bool empty = pl_results_cell(b->view->results, run, name)[0] == '\0';
    struct pl_phrase phrase = {""};
    if (pl_mark_word(mark) != NULL) {
        pl_phrase_add(&phrase, "%s", pl_mark_word(mark));
    } else {
        pl_phrase_result(&phrase, b->view, run, name);
    }
    if (pl_mark_word(mark) != NULL || (with_signs && !empty && !pl_is_input(b->view, name))) {
        pl_phrase_signs(&phrase, b->view, run, mark, &b->table->footnotes);
    }
    cell_at(b, line, column)->run = run + 1;
    return put(b, line, column, &phrase);
}

/* What a single run's table lists: its main keys and its results, as far as they apply to it. */
static struct pl_list summary_names(const struct pl_view *view)
{
    static const char *const main_keys[] = {"label", "scheme", "nx",     "ny",     "nt",
                                            "cfl",   "m",      "levels", "coarse", "relaxation"};
    static const char *const of_cycles[] = {
        "m",       "coarse",      "relaxation",       "residual_ratio", "convergence_factor",
        "speedup", "net_speedup", "break_even_cores", "coarse_speedup", "operator_complexity"};
    const struct pl_results *results = view->results;
    const struct pl_names keys = pl_results_keys(results), columns = pl_results_columns(results);
    struct pl_list names = {0}, shown = {0};
    pl_list_extend(&names, (struct pl_names){PL_COUNT(main_keys), main_keys});
    pl_list_extend(&names, pl_list_names(&view->keys));
    pl_list_extend(
        &names, (struct pl_names){columns.count - 1 - keys.count, columns.names + 1 + keys.count});
    pl_list_remove(&names, "message");
    pl_list_remove(&names, pl_cell_number(results, 0, "ranks") == 1 ? "ranks" : "");
    const double size = pl_cell_number(results, 0, "state_size"),
                 nx = pl_cell_number(results, 0, "nx");
    const double ny = pl_cell_number(results, 0, "ny");
    pl_list_remove(&names, size == nx * (isnan(ny) ? 1 : ny) ? "state_size" : "");
    if (size + 1 < nx) { /* the state is not on the grid */
        pl_list_remove(&names, "nx");
        pl_list_remove(&names, "cfl");
    }
    for (size_t i = 0; pl_cell_number(results, 0, "levels") == 1 && i < PL_COUNT(of_cycles); i++) {
        pl_list_remove(&names, of_cycles[i]);
    }
    for (size_t i = 0; i < names.count; i++) {
        if (pl_results_cell(results, 0, names.names[i])[0] != '\0' ||
            pl_mark_of(view, 0, names.names[i]) == PL_MARK_DNC) {
            pl_list_add(&shown, names.names[i]);
        }
    }
    return shown;
}

static bool fill_summary(struct builder *b)
{
    const struct pl_view *view = b->view;
    const struct pl_list shown = summary_names(view);
    b->table->left_aligned = true;
    bool ok = make_cells(b, 0, shown.count, 1, 1);
    for (size_t i = 0; ok && i < shown.count; i++) {
        const char *name = shown.names[i];
        struct pl_phrase value = {""};
        if (pl_is_size(name)) { /* a power of two helps only beside others */
            pl_phrase_result(&value, view, 0, name);
        } else {
            pl_phrase_heading(&value, view, 0, name);
        }
        ok = put_name(b, i, 0, name) &&
             (pl_is_input(view, name)
                  ? put(b, i, 1, &value)
                  : put_result(b, i, 1, 0, name, strcmp(name, view->iterations) == 0));
    }
    return ok;
}

/* Whether a row key shares its stub with the next, as in "nx × nt" and "nx × ny × nt". */
static bool joins_next(const struct pl_list *keys, size_t i)
{
    static const char *const order[] = {"nx", "ny", "nt"};
    const struct pl_names sizes = {PL_COUNT(order), order};
    const size_t next = i + 1 < keys->count ? pl_names_index(sizes, keys->names[i + 1]) : 0;
    return next < sizes.count && pl_names_index(sizes, keys->names[i]) < next;
}

/* The stubs of a line; in the last line of heads, their names. */
static bool fill_stubs(struct builder *b, size_t line)
{
    const struct pl_view *view = b->view;
    const struct pl_list *keys = &view->row_keys;
    struct pl_phrase phrase = {""};
    for (size_t i = 0, column = 0; i < keys->count; i++) {
        if (line < b->table->heads) {
            pl_phrase_name(&phrase, view, keys->names[i]);
        } else {
            pl_phrase_heading(&phrase, view, view->rows.first[line - b->table->heads],
                              keys->names[i]);
            pl_phrase_add(&phrase, "%s", phrase.text[0] == '\0' ? "–" : "");
        }
        if (joins_next(keys, i)) {
            pl_phrase_add(&phrase, PL_MATH " " PL_TIMES " " PL_MATH_END);
        } else if (put(b, line, column++, &phrase)) {
            phrase.text[0] = '\0';
        } else {
            return false;
        }
    }
    return true;
}

/* A line of heads for each column key, and then perhaps one with the values' names. */
static bool fill_heads(struct builder *b)
{
    const struct pl_view *view = b->view;
    const struct pl_list *keys = &view->column_keys, *values = &view->values;
    bool ok = fill_stubs(b, b->table->heads - 1);
    for (size_t i = 0; ok && i < view->columns.count * values->count; i++) {
        const size_t *run = &view->columns.first[i / values->count], value = i % values->count;
        const size_t column = b->table->stubs + i;
        bool joined = i > 0;
        for (size_t line = 0; ok && line < keys->count; line++) {
            const char *const *key = &keys->names[line];
            const struct pl_phrase head = pl_describe(view, (struct pl_names){1, key}, *run);
            joined = joined && (value > 0 || pl_runs_agree(view->results, run[-1], *run, *key));
            cell_at(b, line, column)->joined = joined;
            ok = put(b, line, column, &head);
        }
        ok = ok &&
             (!b->table->names_values || put_name(b, keys->count, column, values->names[value]));
    }
    return ok;
}

static bool fill_sweep(struct builder *b)
{
    const struct pl_view *view = b->view;
    const struct pl_list *values = &view->values;
    struct pl_table *table = b->table;
    table->names_values = view->column_keys.count == 0 || values->count > 1;
    const size_t heads = view->column_keys.count + table->names_values;
    size_t stubs = 0;
    for (size_t i = 0; i < view->row_keys.count; i++) {
        stubs += !joins_next(&view->row_keys, i);
    }
    bool ok = make_cells(b, heads, view->rows.count, stubs, view->columns.count * values->count) &&
              fill_heads(b);
    for (size_t row = 0; ok && row < view->rows.count; row++) {
        ok = fill_stubs(b, heads + row);
    }
    for (size_t run = 0; run < view->runs.count; run++) {
        for (size_t i = 0; ok && i < values->count; i++) {
            ok = put_result(b, heads + view->rows.of[run],
                            stubs + view->columns.of[run] * values->count + i, run,
                            values->names[i], true);
        }
    }
    if (!table->names_values) {
        pl_phrase_add(&table->caption, "%s", table->caption.text[0] != '\0' ? ": " : "");
        pl_phrase_name(&table->caption, view, values->names[0]);
    }
    return ok;
}

bool pl_table_make(const struct pl_view *view, struct pl_table *table, struct pl_error *error)
{
    enum { TITLE_CHARACTERS = 200 };
    *table = (struct pl_table){0};
    struct builder b = {view, table, error};
    pl_phrase_quote(&table->caption, view->spec->title, TITLE_CHARACTERS);
    const bool ok = pl_view_is_single(view) ? fill_summary(&b) : fill_sweep(&b);
    table->notes = pl_notes_of(table->footnotes);
    struct pl_phrase *note = &table->notes.lines[table->notes.count];
    for (size_t i = 0; i < view->added.count; i++) {
        pl_phrase_add(note, "%s", i > 0 ? ", " : "Added so that no two runs share a cell: ");
        pl_phrase_name(note, view, view->added.names[i]);
        pl_phrase_add(note, "%s", i + 1 == view->added.count ? "." : "");
    }
    table->notes.count += view->added.count > 0;
    return ok;
}

void pl_table_free(struct pl_table *table)
{
    for (size_t i = 0; i < table->lines * table->columns; i++) {
        free(table->cells[i].text);
    }
    free(table->cells);
}
