/* libm, in double, is the reference. */
#include "engine/base/fmath.h"
#include "tests/support/unit.h"

TEST(sine_and_cosine_match_libm) {
  for (int i = -30000; i <= 30000; i++) {
    float turns = (float)i / 9973;
    CHECK_NEAR(fmath_sin_turns(turns), sin(2 * PI * turns), 3e-7);
    CHECK_NEAR(fmath_cos_turns(turns), cos(2 * PI * turns), 3e-7);
  }
}

TEST(right_angles_are_exact) {
  CHECK(fmath_sin_degrees(0) == 0 && fmath_sin_degrees(90) == 1 && fmath_sin_degrees(180) == 0);
  CHECK(fmath_cos_degrees(0) == 1 && fmath_cos_degrees(90) == 0 && fmath_cos_degrees(180) == -1);
}

TEST(exp2_and_log2_match_libm) {
  for (int i = -12500; i < 12800; i++) {
    float x = (float)i / 100, power = (float)exp2((double)x);
    CHECK_NEAR(fmath_exp2(x) / exp2((double)x), 1, 3e-7);
    CHECK_NEAR(fmath_log2(power), log2((double)power), 2e-7 * fmax(1, fabsf(x)));
  }
  CHECK(isinf(fmath_exp2(128)) && fmath_exp2(-200) == 0);
}

TEST(atan2_matches_libm_all_around) {
  for (int i = -3141; i <= 3141; i++) {
    float y = (float)sin(i / 1000.0) * 7, x = (float)cos(i / 1000.0) * 7;
    CHECK_NEAR(fmath_atan2(y, x), atan2((double)y, (double)x), 5e-7);
  }
  CHECK(fmath_atan2(0, 0) == 0);
}

TEST(the_quicker_forms_give_the_same_bits) {
  for (int i = -124999; i < 125000; i++) {
    float x = (float)i / 1000;
    CHECK(fmath_bits(fmath_exp2_moderate(x)) == fmath_bits(fmath_exp2(x)));
    CHECK(fmath_bits(fmath_share(x)) == fmath_bits(fmath_clamp(x, 0, 1)));
  }
  const float odd[] = {-0.f, NAN, -NAN, INFINITY, -INFINITY, 1e-45f};
  for (int i = 0; i < COUNT_OF(odd); i++)
    CHECK(fmath_bits(fmath_share(odd[i])) == fmath_bits(fmath_clamp(odd[i], 0, 1)));
}
