#include "integrate/basis.h"

enum { BASIS_BITS = 32, DRIFT_BITS = 4 };

static void end_matrix(arb_mat_t end, const Frame *frame) {
    slong n = arb_mat_nrows(end);
    for (slong i = 0; i < n * n; i++) {
        arb_ptr sum = arb_mat_entry(end, i / n, i % n);
        int length = model_row_length(&frame->matrix[i], 0);
        for (int k = 0; k < length; k++) {
            arb_add(sum, sum, frame->matrix[i].terms + k, FRAME_BITS - 8);
        }
    }
}

/* result += |matrix| vector */
static void add_product(Bound *result, const arb_mat_t matrix, const Bound *vector) {
    for (slong i = 0; i < arb_mat_nrows(matrix); i++) {
        for (slong j = 0; j < arb_mat_ncols(matrix); j++) {
            Bound entry = bound_zero();
            arb_get_mag(&entry, arb_mat_entry(matrix, i, j));
            mag_addmul(&result[i], &entry, &vector[j]);
        }
    }
}

void frame_add_carried(Bound *errors, const FrameMemory *memory) {
    if (memory->frame != NULL) {
        slong n = arb_mat_nrows(memory->frame->inverse);
        arb_mat_t end;
        arb_mat_init(end, n, n);
        end_matrix(end, memory->frame);
        add_product(errors, end, memory->radii);
        arb_mat_clear(end);
    }
}

void frame_adjust_scales(FrameMemory *memory, const Tape *tape, const Bound *sizes) {
    int n = tape->problem->state_count;
    slong wanted[MAX_STATES];
    bool drifted[MAX_STATES] = {false};
    for (int i = 0; i < n; i++) {
        int block = tape->blocks[i];
        wanted[i] = (slong)round(bound_log2(sizes[i]) - bound_log2(sizes[block]));
        drifted[block] = drifted[block] || memory->frame == NULL ||
                         FLINT_ABS(wanted[i] - memory->scales[i]) >= DRIFT_BITS;
    }
    for (int i = 0; i < n; i++) {
        memory->scales[i] = drifted[tape->blocks[i]] ? wanted[i] : memory->scales[i];
    }
}

typedef struct {
    int size;
    int states[MAX_STATES];
    double columns[MAX_STATES][MAX_STATES];
} Block;

static double dot(const double *a, const double *b, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* Makes column j orthonormal to the earlier ones; false if too little of it is left. */
static bool orthonormalise(Block *block, int j) {
    double *column = block->columns[j];
    double before = dot(column, column, block->size);
    for (int l = 0; l < 2 * j; l++) {
        double along = dot(column, block->columns[l % j], block->size);
        for (int i = 0; i < block->size; i++) {
            column[i] -= along * block->columns[l % j][i];
        }
    }
    double after = dot(column, column, block->size);
    if (!(after > 0x1p-60 * before && after < 0x1p1000)) {
        return false;
    }
    for (int i = 0; i < block->size; i++) {
        column[i] /= sqrt(after);
    }
    return true;
}

static void follow_columns(Block *block, const arb_mat_t end, const slong *scales) {
    arf_t entry;
    arf_init(entry);
    for (int j = 0; j < block->size; j++) {
        for (int i = 0; i < block->size; i++) {
            int state = block->states[i];
            arf_mul_2exp_si(entry, arb_midref(arb_mat_entry(end, state, block->states[j])),
                            -scales[state]);
            block->columns[j][i] = arf_get_d(entry, ARF_RND_NEAR);
        }
        for (int unit = 0; !orthonormalise(block, j); unit++) {
            for (int i = 0; i < block->size; i++) {
                block->columns[j][i] = i == (j + unit) % block->size;
            }
        }
    }
    arf_clear(entry);
}

static void set_block(arb_mat_t basis, arb_mat_t inverse, const Block *block, const slong *scales) {
    for (int i = 0; i < block->size; i++) {
        for (int j = 0; j < block->size; j++) {
            int state = block->states[i];
            arf_ptr entry = arb_midref(arb_mat_entry(basis, state, block->states[j]));
            arf_set_d(entry, block->columns[j][i]);
            round_to_quantum(entry, -BASIS_BITS, FRAME_BITS);
            arf_mul_2exp_si(arb_midref(arb_mat_entry(inverse, block->states[j], state)), entry,
                            -scales[state]);
            arf_mul_2exp_si(entry, entry, scales[state]);
        }
    }
}

void basis_choose(arb_mat_t basis, arb_mat_t inverse, FrameBounds *bounds, const Tape *tape,
                  const FrameMemory *memory, const Bound *loose, const Bound *total) {
    int n = tape->problem->state_count;
    arb_mat_t end;
    arb_mat_t product;
    arb_mat_init(end, n, n);
    arb_mat_init(product, n, n);
    if (memory->frame != NULL) {
        end_matrix(end, memory->frame);
    }
    Block block;
    for (int first = 0; first < n; first++) {
        block.size = 0;
        for (int i = first; i < n; i++) {
            if (tape->blocks[i] == first) {
                block.states[block.size++] = i;
            }
        }
        follow_columns(&block, end, memory->scales);
        set_block(basis, inverse, &block, memory->scales);
        bounds->radii[first] = bounds->incoming[first] = bound_zero();
    }
    /* Fewer bits than the checker has, so that these radii cover its roundings. */
    arb_mat_mul_classical(product, inverse, end, FRAME_BITS - 8);
    add_product(bounds->radii, product, memory->radii);
    add_product(bounds->radii, inverse, loose);
    arb_mat_mul_classical(product, basis, inverse, FRAME_BITS - 8);
    for (int i = 0; i < n; i++) {
        arb_sub_si(arb_mat_entry(product, i, i), arb_mat_entry(product, i, i), 1, FRAME_BITS);
    }
    add_product(bounds->incoming, product, total);
    count_work(2 * n * n * n, 0);
    arb_mat_clear(end);
    arb_mat_clear(product);
}
