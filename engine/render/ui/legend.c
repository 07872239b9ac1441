#include "engine/render/ui/legend.h"

static const double MARGIN = 12, PADDING = 10, ROW = 18;
static const Pen SMALL = {11, INK_TEXT};

Box legend_label(Overlay *overlay, double x, double y, Align align, double max_width, const char *text) {
  Pen pen = {12, INK_TEXT, ALIGN_CENTER};
  double width = fmin(overlay_text_width(overlay, pen, text) + 2 * PADDING, max_width);
  Box card = {x - width * (int)align / 2, y - 26, width, 26};
  overlay_box(overlay, card, 6, INK_CARD);
  overlay_text(overlay, pen, (Box){card.x + PADDING, card.y, width - 2 * PADDING, card.height}, text);
  return card;
}

static void add_ticks(Overlay *overlay, Box bar, const Tint *tint) {
  double step = round_step((tint->high - tint->low) / fmax(bar.height / 55, 1)), first = ceil(tint->low / step);
  for (int i = 0; i < 16 && (first + i) * step <= tint->high + step * 1e-6; i++) {
    double value = (first + i) * step + 0.0; /* Adding 0 turns -0 into 0. */
    double y = bar.y + bar.height * (tint->high - value) / (tint->high - tint->low);
    overlay_box(overlay, (Box){bar.x + bar.width, y - 0.5, 4, 1}, 0, INK_TEXT);
    overlay_text(overlay, SMALL, (Box){bar.x + bar.width + 8, y - ROW / 2, 58, ROW},
                 text_phrase(tint->kind == TINT_SLOPE ? "%g°" : "%.6g", value).text);
  }
}

static void add_color_scale(Overlay *overlay, Box picture, const Tint *tint) {
  static const char *const titles[TINT_KINDS] = {"", "Height", "Slope", "Mask"};
  enum { BANDS = 64 };
  double footer = tint->contour > 0 ? 2 * ROW - 6 : 0, height = fmin(220 + footer, picture.height - 2 * MARGIN);
  Box card = {picture.width - MARGIN - 94, MARGIN, 94, height};
  Box bar = {card.x + PADDING, card.y + 36, 14, card.height - 52 - footer};
  if (bar.height < ROW) return;
  overlay_box(overlay, card, 6, INK_CARD);
  overlay_text(overlay, (Pen){12, INK_TEXT}, (Box){bar.x, card.y + 6, 74, ROW}, titles[tint->kind]);
  for (int i = 0; i < BANDS; i++) {
    Color color = tint_color(tint->kind, 1 - (i + 0.5) / BANDS);
    overlay_box(overlay, (Box){bar.x, bar.y + bar.height * i / BANDS, bar.width, bar.height / BANDS}, 0,
                (uint32_t)color.r << 24 | (uint32_t)color.g << 16 | (uint32_t)color.b << 8 | 255);
  }
  add_ticks(overlay, bar, tint);
  overlay_paragraph(overlay, (Pen){10, INK_QUIET}, (Box){bar.x, bar.y + bar.height + 9, 80, footer},
                    text_phrase("contours\nevery %g", tint->contour).text);
}

static void add_north_arrow(Overlay *overlay, double right) {
  Box card = {right - 40, MARGIN, 40, 58};
  overlay_box(overlay, card, 6, INK_CARD);
  overlay_text(overlay, (Pen){13, INK_TEXT, ALIGN_CENTER}, (Box){card.x, card.y + 5, card.width, ROW}, "N");
  overlay_text(overlay, (Pen){18, INK_ACCENT, ALIGN_CENTER}, (Box){card.x, card.y + 22, card.width, ROW}, "▲");
  overlay_box(overlay, (Box){card.x + 19, card.y + 38, 2, 13}, 0, INK_ACCENT);
}

static void add_scale_bar(Overlay *overlay, Box picture, const Camera *camera) {
  double per_point = camera_spread(camera) * camera->reach / picture.height;
  double length = round_step(per_point * fmin(220, picture.width / 3)), width = length / per_point;
  Box card = {picture.width - MARGIN - width - 2 * PADDING, picture.height - MARGIN - 40, width + 2 * PADDING, 40};
  overlay_box(overlay, card, 6, INK_CARD);
  overlay_text(overlay, (Pen){12, INK_TEXT, ALIGN_CENTER}, (Box){card.x, card.y + 5, card.width, ROW},
               (length >= 1000 ? text_phrase("%g km", length / 1000) : text_phrase("%g m", length)).text);
  for (int i = 0; i < 4; i++)
    overlay_box(overlay, (Box){card.x + PADDING + width * i / 4, card.y + 26, width / 4, 6}, 0,
                i % 2 ? INK_ACCENT : INK_TEXT);
}

void legend_add(Overlay *overlay, Box picture, const SceneLayout *layout, const Camera *camera, ViewMode mode) {
  if (layout->count == 0) return;
  Tint tint = tint_of(layout, mode);
  bool scaled = tint_is_scale(tint.kind);
  if (scaled) add_color_scale(overlay, picture, &tint);
  if (camera->overhead) {
    add_north_arrow(overlay, picture.width - MARGIN - (scaled ? 102 : 0));
    add_scale_bar(overlay, picture, camera);
  }
  if (layout->note.text[0])
    legend_label(overlay, picture.width - MARGIN, picture.height - MARGIN - (camera->overhead ? 48 : 0), ALIGN_RIGHT,
                 picture.width - 2 * MARGIN, layout->note.text);
}
