/* Arb's headers, wherever they are: FLINT 3 took Arb in and moved them. */
#ifndef ODECERT_ARB_H
#define ODECERT_ARB_H

/* GMP, MPFR and FLINT 3 declare some functions only if these were included before them. */
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>

#if __FLINT_VERSION >= 3
#include <flint/arb.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <arb.h>
#include <arb_mat.h>
#include <arb_poly.h>
#include <arf.h>
#include <mag.h>
#endif

#endif
