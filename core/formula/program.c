#include "config.h"

#include "formula/program.h"

#include "base/instruction_set.h"
#include "base/memory.h"
#include "base/minmax.h"

#include <stdlib.h>
#include <string.h>

/* The scratch holds the numbers, each PL_WIDEST times, and then the temporaries. */
struct place {
    enum { NOWHERE, NUMBER, TEMPORARY, ARRAY } kind;
    size_t index;
};

struct pl_instruction {
    enum pl_operation operation;
    pl_block_operation *vectorised; /* or NULL */
    struct place operands[PL_MAX_OPERANDS];
    size_t result; /* a temporary; the last instruction writes to the caller's values instead */
};

static const struct pl_block_operations *const sets[PL_SET_COUNT] = {
#ifdef HAVE_AVX512
    [PL_SET_AVX512] = &pl_blocks_avx512,
#endif
#ifdef HAVE_AVX2
    [PL_SET_AVX2] = &pl_blocks_avx2,
#endif
    [PL_SET_GENERIC] = &pl_blocks_generic,
};

/* Of each node, while compiling. */
struct usage {
    size_t reads; /* by the instructions that are still to come */
    struct place place;
};

struct compiler {
    struct pl_program *program;
    struct usage *usages;
    size_t *spare, spare_count; /* the temporaries that are free again */
};

static bool is_instruction(const struct pl_tree_node *node)
{
    return node->dependence == PL_MIXED && node->operation != PL_VARIABLE;
}

/* Appends an instruction, and gives the place of its result. */
static struct place emit(struct compiler *compiler, const struct pl_tree_node *node)
{
    struct pl_program *program = compiler->program;
    struct pl_instruction *instruction = &program->instructions[program->instruction_count++];
    instruction->operation = node->operation;
    instruction->vectorised =
        node->keeps_bits ? NULL : program->blocks->operations[node->operation];
    for (size_t k = 0; k < pl_operand_count(node->operation); k++) {
        struct usage *operand = &compiler->usages[node->operands[k]];
        instruction->operands[k] = operand->place;
        if (--operand->reads == 0 && operand->place.kind == TEMPORARY) {
            compiler->spare[compiler->spare_count++] = operand->place.index;
        }
    }
    instruction->result = compiler->spare_count > 0 ? compiler->spare[--compiler->spare_count]
                                                    : program->temporary_count++;
    return (struct place){TEMPORARY, instruction->result};
}

static struct place place_node(struct compiler *compiler, const struct pl_tree *tree, size_t i)
{
    struct pl_program *program = compiler->program;
    const struct pl_tree_node *node = &tree->nodes[i];
    if (is_instruction(node)) {
        return emit(compiler, node);
    }
    if (node->dependence == PL_MIXED) {
        return (struct place){ARRAY, node->variable};
    }
    if (node->dependence == PL_SPACE) {
        program->arrays[program->array_count] = i;
        return (struct place){ARRAY, program->array_count++};
    }
    program->numbers[program->number_count] = i;
    return (struct place){NUMBER, program->number_count++};
}

static void compile(struct compiler *compiler, const struct pl_tree *tree, size_t root)
{
    struct usage *usages = compiler->usages;
    usages[root].reads = 1;
    for (size_t i = root + 1; i-- > 0;) {
        const struct pl_tree_node *node = &tree->nodes[i];
        const bool runs = usages[i].reads > 0 && is_instruction(node);
        for (size_t k = 0; runs && k < pl_operand_count(node->operation); k++) {
            usages[node->operands[k]].reads++;
        }
    }
    for (size_t i = 0; i <= root; i++) {
        if (usages[i].reads > 0) {
            usages[i].place = place_node(compiler, tree, i);
        }
    }
    if (!is_instruction(&tree->nodes[root])) {
        emit(compiler, &(struct pl_tree_node){.operation = PL_COPY, .operands = {root}});
    }
}

bool pl_program_compile(const struct pl_tree *tree, size_t root, struct pl_program *program,
                        struct pl_error *error)
{
    *program = (struct pl_program){
        .blocks = sets[pl_instruction_set_at(0)],
        .instructions = pl_allocate(tree->count, sizeof *program->instructions, error),
        .arrays = pl_allocate(tree->count, sizeof *program->arrays, error),
        .numbers = pl_allocate(tree->count, sizeof *program->numbers, error),
    };
    struct compiler compiler = {
        .program = program,
        .usages = pl_allocate(tree->count, sizeof *compiler.usages, error),
        .spare = pl_allocate(tree->count, sizeof *compiler.spare, error),
    };
    const bool ok = program->instructions != NULL && program->arrays != NULL &&
                    program->numbers != NULL && compiler.usages != NULL && compiler.spare != NULL;
    if (ok) {
        compile(&compiler, tree, root);
    }
    free(compiler.usages);
    free(compiler.spare);
    return ok;
}

void pl_program_release(struct pl_program *program)
{
    free(program->instructions);
    free(program->arrays);
    free(program->numbers);
}

size_t pl_program_scratch(const struct pl_program *program)
{
    return program->number_count * PL_WIDEST + program->temporary_count * PL_BLOCK_POINTS;
}

void pl_program_set_number(size_t index, double value, double *scratch)
{
    for (size_t lane = 0; lane < PL_WIDEST; lane++) {
        scratch[index * PL_WIDEST + lane] = value;
    }
}

static void apply_pointwise(enum pl_operation operation, const struct pl_operand *in, double *out,
                            size_t count)
{
    for (size_t j = 0; j < count; j++) {
        out[j] = pl_operation_apply(operation, in[0].values[j * in[0].stride],
                                    in[1].values[j * in[1].stride], in[2].values[j * in[2].stride]);
    }
}

/* `count` is a multiple of PL_WIDEST, or less than that. A short block is filled up with copies of
 * its last point, and `values` must have room for them. */
static bool run_block(const struct pl_program *program, const double *const *arrays, size_t first,
                      size_t count, double *values, double *scratch)
{
    static const double zeros[PL_WIDEST];
    const size_t length = pl_most(count, PL_WIDEST);
    double *temporaries = scratch + program->number_count * PL_WIDEST;
    double filled[PL_MAX_OPERANDS][PL_WIDEST];
    for (size_t i = 0; i < program->instruction_count; i++) {
        const struct pl_instruction *instruction = &program->instructions[i];
        struct pl_operand in[PL_MAX_OPERANDS];
        for (size_t k = 0; k < PL_MAX_OPERANDS; k++) {
            const struct place place = instruction->operands[k];
            if (place.kind == NOWHERE) {
                in[k] = (struct pl_operand){zeros, 0};
            } else if (place.kind == NUMBER) {
                in[k] = (struct pl_operand){scratch + place.index * PL_WIDEST, 0};
            } else if (place.kind == TEMPORARY) {
                in[k] = (struct pl_operand){temporaries + place.index * PL_BLOCK_POINTS, 1};
            } else if (count == length) {
                in[k] = (struct pl_operand){arrays[place.index] + first, 1};
            } else {
                for (size_t j = 0; j < PL_WIDEST; j++) {
                    filled[k][j] = arrays[place.index][first + pl_least(j, count - 1)];
                }
                in[k] = (struct pl_operand){filled[k], 1};
            }
        }
        double *out = i + 1 < program->instruction_count
                          ? temporaries + instruction->result * PL_BLOCK_POINTS
                          : values;
        if (instruction->vectorised != NULL) {
            instruction->vectorised(in, out, length);
        } else {
            apply_pointwise(instruction->operation, in, out, length);
        }
    }
    return program->blocks->are_finite(values, length);
}

bool pl_program_run(const struct pl_program *program, const double *const *arrays, size_t first,
                    size_t count, double *values, double *scratch)
{
    const size_t whole = count - count % PL_WIDEST;
    bool finite = true;
    for (size_t j = 0; j < whole; j += PL_BLOCK_POINTS) {
        finite &= run_block(program, arrays, first + j, pl_least(whole - j, PL_BLOCK_POINTS),
                            values + j, scratch);
    }
    if (whole < count) {
        double rest[PL_WIDEST];
        finite &= run_block(program, arrays, first + whole, count - whole, rest, scratch);
        memcpy(values + whole, rest, (count - whole) * sizeof *rest);
    }
    return finite;
}
