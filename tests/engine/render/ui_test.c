/* The parts of the panel that need no window. */
#include "engine/render/ui/font.h"
#include "engine/render/ui/requests.h"
#include "engine/render/ui/slider.h"
#include "tests/support/unit.h"

TEST(a_slider_gives_short_values_within_the_limits) {
  Param stepped = {.value = 0.5, .initial = 0.5, .min = 0, .max = 1.06, .step = 0.1};
  CHECK(slider_value(&stepped, slider_range(&stepped), 0.29) == 0.3);
  CHECK(slider_value(&stepped, slider_range(&stepped), 7) == 1);
  Param free = {.value = 1400, .initial = 1400, .min = 203, .max = 3001};
  CHECK(slider_value(&free, slider_range(&free), 0) == 203);
  CHECK(slider_value(&free, slider_range(&free), 0.5) == 1600);
  CHECK(slider_value(&free, slider_range(&free), 1) == 3001);
}

TEST(a_slider_without_limits_holds_its_default_and_its_value) {
  Param param = {.value = 40, .initial = 40, .min = -INFINITY, .max = INFINITY};
  CHECK(slider_range(&param).min == 0 && slider_range(&param).max == 80);
  param.value = 500;
  CHECK(slider_range(&param).max == 500);
  param.value = param.initial = 0;
  CHECK(slider_range(&param).min == -1 && slider_range(&param).max == 1);
}

TEST(only_the_newest_value_of_a_drag_waits) {
  Requests requests = {0};
  for (int i = 1; i <= 1000; i++) requests_add(&requests, (Request){REQUEST_SET_PARAM, 2, i});
  requests_add(&requests, (Request){REQUEST_SET_PARAM, 3, 7});
  CHECK(requests_take(&requests).value == 1000);
  CHECK(requests_take(&requests).value == 7);
  CHECK(requests_take(&requests).type == REQUEST_NONE);
}

TEST(text_is_read_as_utf8_and_never_past_its_end) {
  const char *text = "aé€🏔\xff\xe2\x82";
  const uint32_t expected[] = {'a', 0xe9, 0x20ac, 0x1f3d4, 0xfffd, 0xfffd, 0xfffd};
  for (int i = 0; i < COUNT_OF(expected); i++) CHECK(font_next_code_point(&text) == expected[i]);
  CHECK(*text == 0);
}
