/* The mixed nodes of a tree as instructions, which run one after another over a block of points. */
#ifndef PINTLAB_FORMULA_PROGRAM_H
#define PINTLAB_FORMULA_PROGRAM_H

#include "formula/blocks.h"
#include "formula/tree.h"

enum { PL_BLOCK_POINTS = 256 }; /* so that a program's temporaries stay in the first cache */

struct pl_instruction;

/* It reads arrays, which have a value for each point, and numbers, which hold for all points. */
struct pl_program {
    const struct pl_block_operations *blocks;
    struct pl_instruction *instructions;
    size_t instruction_count, temporary_count;
    size_t array_count, number_count;
    size_t *arrays, *numbers; /* the node of each, in the order of the tree */
};

/* The arrays are the nodes in space that the instructions read, and the numbers those in time or
 * constant. A mixed variable reads the array that has the variable's index. Release the program
 * even where this fails. */
bool pl_program_compile(const struct pl_tree *tree, size_t root, struct pl_program *program,
                        struct pl_error *error);
void pl_program_release(struct pl_program *program);

/* In doubles. */
size_t pl_program_scratch(const struct pl_program *program);

/* Puts a number into the scratch, where it stays for every later run. */
void pl_program_set_number(size_t index, double value, double *scratch);

/* values[j] becomes the root's value at entry first + j of the arrays, for j < count. Returns
 * whether all of them are finite. */
bool pl_program_run(const struct pl_program *program, const double *const *arrays, size_t first,
                    size_t count, double *values, double *scratch);

#endif
