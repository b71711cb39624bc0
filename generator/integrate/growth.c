#include "integrate/growth.h"

#include "arithmetic/model.h"

enum { MAX_TERMS = 300 };

bool grow(Bound *result, const Growth *growth, GrowthSpan span, const Bound *defects,
          const Bound *incoming) {
    int n = growth->n;
    double shift = 0;
    for (int i = 0; i < n && span == AT_END; i++) {
        shift = fmax(shift, -growth->diagonal[i]);
    }
    Bound diagonal[MAX_STATES];
    Bound term[MAX_STATES];
    Bound next[MAX_STATES];
    for (int i = 0; i < n; i++) {
        diagonal[i] = bound_of_double(fmax(growth->diagonal[i] + shift, 0));
        result[i] = term[i] = incoming[i];
    }
    double forcing = 1;
    double forcing_sum = 1;
    for (int k = 1; k <= MAX_TERMS; k++) {
        bool small = shift * forcing <= 0x1p-17 * forcing_sum;
        for (int i = 0; i < n; i++) {
            next[i] = bound_add(bound_scale(defects[i], forcing), bound_mul(diagonal[i], term[i]));
            for (int l = 0; l < n; l++) {
                if (!bound_is_zero(growth->coupling[i * n + l])) {
                    mag_addmul(&next[i], &growth->coupling[i * n + l], &term[l]);
                }
            }
            small = small && !bound_less(bound_shift(result[i], -17), next[i]);
        }
        Bound factor = bound_of_double(small ? exp(0x1.2p-16 - shift) : 1.0 / k);
        for (int i = 0; i < n; i++) {
            term[i] = bound_mul(next[i], factor);
            result[i] = small ? bound_mul(result[i], factor) : bound_add(result[i], term[i]);
        }
        if (small) {
            count_work(k * n * n / 4, 0);
            return true;
        }
        forcing *= shift / k;
        forcing_sum += forcing;
    }
    return false;
}

double growth_rate(const Growth *growth, const int *blocks, const Bound *errors) {
    int n = growth->n;
    double rate = 0;
    for (int i = 0; i < n; i++) {
        Bound inflow = bound_zero();
        for (int l = 0; l < n; l++) {
            if (blocks[l] == blocks[i]) {
                mag_addmul(&inflow, &growth->coupling[i * n + l], &errors[l]);
            }
        }
        rate = fmax(rate, fabs(growth->diagonal[i]) + bound_ratio(inflow, errors[i]));
    }
    return rate;
}
