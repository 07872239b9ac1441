/* A node is KEYWORD[item,item], and an item is a node, a "text", a number or a word. Nodes are parts of the text, and
 * one that is missing is empty, so that a path through several needs no checks. */
#include "engine/formats/systems/wkt_read.h"

#include "engine/base/fmath.h"
#include "engine/formats/io/number_text.h"
#include "engine/formats/systems/epsg.h"

#include <ctype.h>

enum { DEEPEST = 16, ROOM_FOR_VERTICAL = 512 };
#define KEYWORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define PROJECTED "PROJCS", "PROJCRS", "PROJECTEDCRS"
#define GEOGRAPHIC "GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS"
#define DEGREES_IN_RADIAN (180 / PI)

/* Copies it as ASCII, with square brackets and no space outside of quotes, into a node without a keyword: ESRI puts a
 * vertical system after the other, with nothing around the two. False unless brackets and quotes pair up. */
static bool tidy(Text text, char *to, size_t room, Text *root) {
  size_t length = 0;
  int depth = 0;
  bool quoted = false;
  to[length++] = '[';
  for (const char *at = text.begin; at < text.end; at++) {
    char letter = *at;
    bool is_plain = letter >= ' ' && letter <= '~';
    if (!quoted && (unsigned char)letter <= ' ') continue;
    if (!quoted && (letter == '(' || letter == ')')) letter = letter == '(' ? '[' : ']';
    if (letter == '"') quoted = !quoted;
    if (!quoted) depth += (letter == '[') - (letter == ']');
    if (depth < 0 || depth > DEEPEST || length + 2 > room) return false;
    to[length++] = is_plain ? letter : '?';
  }
  to[length++] = ']';
  *root = (Text){to, to + length};
  return depth == 0 && !quoted;
}

/* Between the brackets. Empty for an item that is no node. */
static Text items_of(Text node) {
  const char *at = node.begin;
  while (at < node.end && (isalnum((unsigned char)*at) || *at == '_')) at++;
  return at < node.end && *at == '[' && node.end[-1] == ']' ? (Text){at + 1, node.end - 1} : (Text){0};
}

static bool take_item(Text *items, Text *item) {
  if (items->begin >= items->end) return false;
  const char *at = items->begin;
  bool quoted = false;
  for (int depth = 0; at < items->end && (quoted || depth > 0 || *at != ','); at++) {
    if (*at == '"') quoted = !quoted;
    if (!quoted) depth += (*at == '[') - (*at == ']');
  }
  *item = (Text){items->begin, at};
  items->begin = at + (at < items->end);
  return true;
}

static Text item_at(Text node, int index) {
  Text items = items_of(node), item = {0};
  for (int i = 0; i <= index; i++)
    if (!take_item(&items, &item)) return (Text){0};
  return item;
}

static bool is_node(Text item, const char *const *keywords) {
  Text items = items_of(item);
  for (; items.begin && *keywords; keywords++)
    if (text_is_word((Text){item.begin, items.begin - 1}, *keywords)) return true;
  return false;
}

static Text child(Text node, const char *const *keywords) {
  for (Text items = items_of(node), item; take_item(&items, &item);)
    if (is_node(item, keywords)) return item;
  return (Text){0};
}

static Text descendant(Text node, const char *const *keywords) {
  for (Text items = items_of(node), item; take_item(&items, &item);) {
    Text found = is_node(item, keywords) ? item : descendant(item, keywords);
    if (found.begin) return found;
  }
  return (Text){0};
}

static Text unquoted(Text item) {
  bool quoted = item.begin && item.end - item.begin >= 2 && *item.begin == '"' && item.end[-1] == '"';
  return quoted ? (Text){item.begin + 1, item.end - 1} : item;
}

static Phrase name_of(Text node) { return text_to_phrase(unquoted(item_at(node, 0))); }

static double number_at(Text node, int index, double otherwise) {
  Text item = unquoted(item_at(node, index));
  double number;
  return item.begin && number_parse(item, '.', &number) && fabs(number) < 1e15 ? number : otherwise;
}

/* In meters or radians. Version 2 may give it with each axis. */
static double unit_of(Text node, double otherwise) {
  const char *const *keywords = KEYWORDS("UNIT", "LENGTHUNIT", "ANGLEUNIT");
  Text unit = child(node, keywords);
  if (!unit.begin) unit = child(child(node, KEYWORDS("AXIS")), keywords);
  double size = number_at(unit, 1, 0);
  if (fabs(size / CRS_SURVEY_FOOT - 1) < 1e-7) return CRS_SURVEY_FOOT; /* However it was rounded. */
  return size > 1e-15 ? size : otherwise;
}

/* Each writer rounds pi / 180 in its own way. */
static double angle_unit_of(Text node, double otherwise) {
  double degrees = unit_of(node, otherwise / DEGREES_IN_RADIAN) * DEGREES_IN_RADIAN;
  return fabs(degrees - 1) < 1e-5 ? 1 : degrees;
}

static int code_of(Text node) {
  Text authority = child(node, KEYWORDS("AUTHORITY", "ID"));
  double code = number_at(authority, 1, 0);
  return strcmp(projection_plain_name(name_of(authority).text).text, "epsg") == 0 && code > 0 && code < 1e8 ? (int)code
                                                                                                            : 0;
}

static void read_datum(Text system, Crs *crs) {
  Text ellipsoid = descendant(system, KEYWORDS("SPHEROID", "ELLIPSOID"));
  Phrase datum = name_of(descendant(system, KEYWORDS("DATUM", "ENSEMBLE")));
  EpsgRow listed = epsg_find_named(EPSG_DATUM, datum.text);
  if (listed.line) datum = epsg_text(listed, EPSG_NAME);
  crs->datum = projection_plain_name(datum.text + (strncmp(datum.text, "D_", 2) == 0 ? 2 : 0));
  crs->radius = fmax(number_at(ellipsoid, 1, 0), 0) * unit_of(ellipsoid, 1);
  crs->inverse_flattening = number_at(ellipsoid, 2, 0);
}

static void read_projection(Text system, Crs *crs) {
  Text conversion = child(system, KEYWORDS("CONVERSION"));
  if (!conversion.begin) conversion = system;
  double degrees = angle_unit_of(child(system, KEYWORDS("GEOGCS")), 1);
  crs->method = projection_plain_name(name_of(child(conversion, KEYWORDS("PROJECTION", "METHOD"))).text);
  for (Text items = items_of(conversion), item; take_item(&items, &item);) {
    Parameter parameter = parameter_by_name(name_of(item).text);
    if (!is_node(item, KEYWORDS("PARAMETER")) || parameter == PARAMETER_OTHER) continue;
    double unit = parameter_is_angle(parameter) ? angle_unit_of(item, degrees) : 1;
    if (parameter_is_length(parameter)) unit = unit_of(item, crs->unit);
    crs->parameters[parameter] = number_at(item, 1, NAN) * unit;
  }
}

static void read_vertical(Text vertical, Crs *crs) {
  if (!vertical.begin) return;
  crs->vertical_code = code_of(vertical);
  crs->height_unit = unit_of(vertical, 1);
  Text direction = item_at(child(vertical, KEYWORDS("AXIS")), 1);
  crs->is_depth = direction.begin && text_is_word(direction, "down");
  for (Text items = items_of(vertical), item; take_item(&items, &item);)
    if (strcmp(name_of(item).text, "Direction") == 0 && number_at(item, 1, 1) < 0) crs->is_depth = true;
}

bool wkt_read(Text text, Crs *crs, Phrase *vertical_name) {
  char tidied[SYSTEM_TEXT_SIZE - ROOM_FOR_VERTICAL];
  Text root;
  *crs = (Crs){0};
  if (!tidy(text, tidied, sizeof tidied, &root)) return false;
  Text system = descendant(root, KEYWORDS(PROJECTED, GEOGRAPHIC, "LOCAL_CS", "ENGCRS"));
  if (!system.begin) return false;
  crs->kind = is_node(system, KEYWORDS(GEOGRAPHIC)) ? CRS_GEOGRAPHIC : CRS_LOCAL;
  if (is_node(system, KEYWORDS(PROJECTED))) crs->kind = CRS_PROJECTED;
  crs->name = name_of(system);
  crs->code = crs->kind == CRS_LOCAL ? 0 : code_of(system);
  crs->unit = crs->kind == CRS_GEOGRAPHIC ? angle_unit_of(system, 1) : unit_of(system, 1);
  for (int i = 0; i < PARAMETER_OTHER; i++) crs->parameters[i] = NAN;
  memcpy(crs->wkt, system.begin, text_size(system));
  read_datum(system, crs);
  if (crs->kind == CRS_PROJECTED) read_projection(system, crs);
  Text vertical = descendant(root, KEYWORDS("VERT_CS", "VERTCS", "VERTCRS"));
  read_vertical(vertical, crs);
  if (vertical_name) *vertical_name = name_of(vertical);
  return true;
}
