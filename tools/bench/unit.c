/* Prints the unit of time in seconds: the CPU time of ten million multiplications, each followed by
 * an addition, of MPFR numbers with 256 bits. The baselines were taken with these operands. */
#include <mpfr.h>
#include <stdio.h>
#include <time.h>

enum { BITS = 256, ROUNDS = 10 * 1000 * 1000 };
enum { ROOT_TWO, PI, TERM, TOTAL, NUMBERS };

int main(void) {
    mpfr_t number[NUMBERS];
    for (int i = 0; i < NUMBERS; i++) {
        mpfr_init2(number[i], BITS);
        mpfr_set_zero(number[i], 1);
    }
    mpfr_sqrt_ui(number[ROOT_TWO], 2, MPFR_RNDN);
    mpfr_const_pi(number[PI], MPFR_RNDN);

    clock_t ticks = -clock();
    for (int left = ROUNDS; left > 0; left--) {
        mpfr_mul(number[TERM], number[ROOT_TWO], number[PI], MPFR_RNDN);
        mpfr_add(number[TOTAL], number[TOTAL], number[TERM], MPFR_RNDN);
    }
    ticks += clock();

    for (int i = 0; i < NUMBERS; i++)
        mpfr_clear(number[i]);
    return printf("%f\n", (double)ticks / CLOCKS_PER_SEC) < 0;
}
