#include "engine/platform/path_rules.h"

#include "engine/platform/thread.h"
#include "engine/platform/windows/win32.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 255 };

const char PATH_SEPARATORS[] = "/\\";

static bool is_separator(char letter) { return letter == '/' || letter == '\\'; }
static bool has_drive(const char *path) { return (path[0] | 32) >= 'a' && (path[0] | 32) <= 'z' && path[1] == ':'; }
static bool has_server(const char *path) { return is_separator(path[0]) && is_separator(path[1]); }

static size_t past_names(const char *path, size_t at, int count) {
  for (int i = 0; i < count; i++) {
    at += strcspn(path + at, PATH_SEPARATORS);
    at += path[at] != '\0';
  }
  return at;
}

size_t platform_root_length(const char *path) {
  if (has_drive(path)) return 2 + (size_t)is_separator(path[2]);
  if (!has_server(path)) return is_separator(path[0]);
  return past_names(path, 2, _strnicmp(path, "\\\\?\\UNC\\", 8) == 0 ? 4 : 2);
}

static bool widen(const char *text, wchar_t wide[PATH_SIZE]) {
  if (strlen(text) >= PATH_SIZE) return win32_fail_with(ERROR_FILENAME_EXCED_RANGE);
  if (!win32_check(MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, PATH_SIZE))) return false;
  for (; *wide; wide++)
    if (*wide == L'/') *wide = L'\\';
  return true;
}

bool win32_narrow(const wchar_t *wide, int length, char *text, int size) {
  int count = WideCharToMultiByte(CP_UTF8, 0, wide, length, text, size - 1, NULL, NULL);
  text[count] = '\0';
  return count > 0 || win32_fail_with(ERROR_FILENAME_EXCED_RANGE);
}

static bool same_letters(const wchar_t *a, const wchar_t *b, int length) {
  return CompareStringOrdinal(a, length, b, length, TRUE) == CSTR_EQUAL;
}

bool platform_same_name(const char *a, const char *b) {
  wchar_t first[PATH_SIZE], second[PATH_SIZE];
  return strcmp(a, b) == 0 || (widen(a, first) && widen(b, second) && same_letters(first, second, -1));
}

/* Drops the "\\?\" before a drive or a share. Any other path with it names a device. */
static wchar_t *without_prefix(wchar_t *path) {
  if (_wcsnicmp(path, L"\\\\?\\UNC\\", 8) == 0) {
    path[6] = L'\\';
    return path + 6;
  }
  return wcsncmp(path, L"\\\\?\\", 4) == 0 && path[4] && wcsncmp(path + 5, L":\\", 2) == 0 ? path + 4 : path;
}

/* A device answers to its name in any folder, and with any extension. */
static bool is_device(const wchar_t *name) {
  static const wchar_t *const devices[] = {L"CON", L"PRN", L"AUX", L"NUL", L"CONIN$", L"CONOUT$"};
  size_t length = wcscspn(name, L".:\\");
  while (length > 0 && name[length - 1] == L' ') length--;
  for (size_t i = 0; i < ARRAYSIZE(devices); i++)
    if (length == wcslen(devices[i]) && _wcsnicmp(name, devices[i], length) == 0) return true;
  bool is_port = _wcsnicmp(name, L"COM", 3) == 0 || _wcsnicmp(name, L"LPT", 3) == 0;
  return is_port && length == 4 && wcschr(L"0123456789\u00b9\u00b2\u00b3", name[3]);
}

/* Windows drops the dots and spaces that end a name, so ".. " and "a.exe." are not what they seem. */
static bool check_name(const wchar_t *name, size_t length) {
  if (length <= 2 && wcsspn(name, L".") == length) return true;
  if (length > LONGEST_NAME) return win32_fail_with(ERROR_FILENAME_EXCED_RANGE);
  if (is_device(name)) return win32_fail_with(REFUSED_DEVICE);
  for (size_t i = 0; i < length; i++) {
    if (name[i] == L':') return win32_fail_with(REFUSED_STREAM);
    if (name[i] < L' ' || wcschr(L"<>\"|?*", name[i])) return win32_fail_with(REFUSED_LETTER);
  }
  return !wcschr(L". ", name[length - 1]) || win32_fail_with(REFUSED_ENDING);
}

static bool check_names(const wchar_t *path) {
  if (!path[0]) return win32_fail_with(ERROR_PATH_NOT_FOUND);
  bool is_shared = wcsncmp(path, L"\\\\", 2) == 0;
  if (is_shared && (path[2] == L'.' || path[2] == L'?')) return win32_fail_with(REFUSED_DEVICE);
  if ((path[0] | 32) >= L'a' && (path[0] | 32) <= L'z' && path[1] == L':') path += 2;
  for (size_t length; *(path += wcsspn(path, L"\\")); path += length) {
    length = wcscspn(path, L"\\");
    if (!check_name(path, length)) return false;
  }
  return true;
}

typedef struct Share {
  struct Share *next;
  size_t length;
  wchar_t name[];
} Share;

/* The allowed ones. They last as long as the process. */
static struct {
  Lock lock;
  Share *first;
  bool all;
} shares;

/* The length of "\\server\share", or 0 for a path that starts otherwise. */
static size_t share_length(const wchar_t *path) {
  if (wcsncmp(path, L"\\\\", 2) != 0) return 0;
  size_t server = 2 + wcscspn(path + 2, L"\\");
  return path[server] ? server + 1 + wcscspn(path + server + 1, L"\\") : server;
}

static bool is_allowed(const wchar_t *path) {
  size_t length = share_length(path);
  if (length == 0) return true;
  lock_take(&shares.lock);
  bool allowed = shares.all;
  for (const Share *share = shares.first; share && !allowed; share = share->next)
    allowed = share->length == length && same_letters(share->name, path, (int)length);
  lock_release(&shares.lock);
  return allowed;
}

static void allow(const wchar_t *path) {
  size_t length = share_length(path);
  Share *share = is_allowed(path) ? NULL : malloc(sizeof *share + length * sizeof *path);
  if (!share) return;
  lock_take(&shares.lock);
  *share = (Share){shares.first, length};
  wmemcpy(share->name, path, length);
  shares.first = share;
  lock_release(&shares.lock);
}

void platform_allow_share(const char *path) {
  wchar_t wide[PATH_SIZE];
  if (widen(path, wide)) allow(without_prefix(wide));
}

void platform_allow_all_shares(void) {
  lock_take(&shares.lock);
  shares.all = true;
  lock_release(&shares.lock);
}

static bool full_path(const char *path, wchar_t full[PATH_SIZE]) {
  wchar_t wide[PATH_SIZE];
  if (!widen(path, wide)) return false;
  const wchar_t *plain = without_prefix(wide);
  if (!check_names(plain)) return false;
  DWORD length = GetFullPathNameW(plain, PATH_SIZE, full, NULL);
  if (length == 0) return win32_fail();
  if (length >= PATH_SIZE) return win32_fail_with(ERROR_FILENAME_EXCED_RANGE);
  return !has_server(path) || is_allowed(full) || win32_fail_with(REFUSED_SHARE);
}

bool win32_wide_path(const char *path, WidePath *wide) {
  wchar_t full[PATH_SIZE];
  if (!full_path(path, full)) return false;
  size_t share = share_length(full);
  wcscpy(wide->text, share ? L"\\\\?\\UNC" : L"\\\\?\\");
  wcscat(wide->text, share ? full + 1 : full);
  if (share && !full[share]) wcscat(wide->text, L"\\");
  return true;
}

bool win32_narrow_path(const wchar_t *wide, char path[PATH_SIZE]) {
  wchar_t copy[PATH_SIZE];
  if (wcslen(wide) >= PATH_SIZE) return win32_fail_with(ERROR_FILENAME_EXCED_RANGE);
  const wchar_t *plain = without_prefix(wcscpy(copy, wide));
  allow(plain);
  return win32_narrow(plain, -1, path, PATH_SIZE);
}

bool platform_absolute_path(const char *path, char absolute[PATH_SIZE]) {
  wchar_t full[PATH_SIZE];
  return full_path(path, full) && win32_narrow_path(full, absolute);
}
