#include "engine/platform/file.h"

#include "engine/platform/windows/win32.h"

enum { LARGEST_PIECE = 1 << 24 };

/* Virus scanners and indexers open every new file for a moment. */
enum { TRIES = 25, MILLISECONDS_BETWEEN_TRIES = 20 };

/* Windows says only that it found no path, whether a folder is missing or is a file. */
static bool leads_through_file(WidePath *wide) {
  for (wchar_t *end; (end = wcsrchr(wide->text, L'\\')) && end > wide->text + wcslen(L"\\\\?\\C:");) {
    *end = L'\0';
    DWORD attributes = GetFileAttributesW(wide->text);
    if (attributes != INVALID_FILE_ATTRIBUTES) return !(attributes & FILE_ATTRIBUTE_DIRECTORY);
  }
  return false;
}

static HANDLE open_with(const char *path, DWORD access, DWORD sharing, DWORD creation, DWORD flags) {
  WidePath wide;
  if (!win32_wide_path(path, &wide)) return NULL;
  HANDLE handle = CreateFileW(wide.text, access, sharing, NULL, creation, flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
  if (handle != INVALID_HANDLE_VALUE) return handle;
  DWORD code = GetLastError();
  win32_fail_with(code == ERROR_PATH_NOT_FOUND && leads_through_file(&wide) ? ERROR_DIRECTORY : code);
  return NULL;
}

HANDLE win32_open(const char *path, DWORD access, DWORD flags) {
  return open_with(path, access, SHARE_ALL, OPEN_EXISTING, flags);
}

/* Symbolic links and junctions stand for another name. Other reparse points, such as OneDrive's, are plain files. */
static bool is_link(HANDLE handle, DWORD attributes) {
  FILE_ATTRIBUTE_TAG_INFO tag;
  return attributes & FILE_ATTRIBUTE_REPARSE_POINT &&
         GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &tag, sizeof tag) &&
         IsReparseTagNameSurrogate(tag.ReparseTag);
}

static uint64_t joined(DWORD high, DWORD low) { return (uint64_t)high << 32 | low; }

static FileFacts facts_of(HANDLE handle) {
  if (GetFileType(handle) != FILE_TYPE_DISK) return (FileFacts){ENTRY_SPECIAL};
  BY_HANDLE_FILE_INFORMATION about;
  if (!win32_check(GetFileInformationByHandle(handle, &about))) return (FileFacts){ENTRY_NONE};
  FILE_BASIC_INFO times = {0};
  GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times);
  EntryKind kind = about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? ENTRY_FOLDER : ENTRY_FILE;
  return (FileFacts){
      is_link(handle, about.dwFileAttributes) ? ENTRY_LINK : kind, joined(about.nFileSizeHigh, about.nFileSizeLow),
      (uint64_t)times.LastWriteTime.QuadPart + 3 * (uint64_t)times.ChangeTime.QuadPart, about.nNumberOfLinks > 1};
}

static FileFacts facts_at(const char *path, DWORD flags) {
  HANDLE handle = win32_open(path, FILE_READ_ATTRIBUTES, flags);
  if (!handle) return (FileFacts){ENTRY_NONE};
  FileFacts facts = facts_of(handle);
  CloseHandle(handle);
  return facts;
}

FileFacts platform_file_facts(const char *path) { return facts_at(path, 0); }
FileFacts platform_entry_facts(const char *path) { return facts_at(path, FILE_FLAG_OPEN_REPARSE_POINT); }
FileFacts platform_open_file_facts(File file) { return facts_of((HANDLE)file.handle); }

static bool hand_over(HANDLE handle, File *file) {
  *file = (File){handle != NULL, (intptr_t)handle};
  return file->is_open;
}

bool platform_open_file(const char *path, File *file) { return hand_over(win32_open(path, GENERIC_READ, 0), file); }

bool platform_create_file(const char *path, File *file) {
  return hand_over(open_with(path, GENERIC_READ | GENERIC_WRITE, SHARE_ALL, CREATE_NEW, FILE_FLAG_OPEN_REPARSE_POINT),
                   file);
}

bool platform_create_unnamed(const char *folder, File *file) {
  (void)folder;
  *file = (File){0};
  return win32_fail_with(ERROR_NOT_SUPPORTED);
}

bool platform_name_file(File file, const char *path) {
  (void)file, (void)path;
  return win32_fail_with(ERROR_NOT_SUPPORTED);
}

bool platform_close_file(File *file) {
  if (!file->is_open) return true;
  file->is_open = false;
  return win32_check(CloseHandle((HANDLE)file->handle));
}

static OVERLAPPED at_offset(uint64_t offset) {
  return (OVERLAPPED){.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
}

static DWORD piece_of(size_t left) { return left < LARGEST_PIECE ? (DWORD)left : LARGEST_PIECE; }

bool platform_read_file(File file, uint64_t offset, void *bytes, size_t count, size_t *count_read) {
  size_t done = 0;
  for (DWORD piece = 1; done < count && piece > 0; done += piece) {
    OVERLAPPED place = at_offset(offset + done);
    if (ReadFile((HANDLE)file.handle, (char *)bytes + done, piece_of(count - done), &piece, &place)) continue;
    if (GetLastError() == ERROR_HANDLE_EOF) break;
    return win32_fail();
  }
  *count_read = done;
  return true;
}

bool platform_write_file(File file, uint64_t offset, const void *bytes, size_t count) {
  DWORD piece;
  for (size_t done = 0; done < count; done += piece) {
    OVERLAPPED place = at_offset(offset + done);
    if (!WriteFile((HANDLE)file.handle, (const char *)bytes + done, piece_of(count - done), &piece, &place))
      return win32_fail();
    if (piece == 0) return win32_fail_with(ERROR_DISK_FULL);
  }
  return true;
}

static bool is_read_only(const char *path) {
  WidePath wide;
  DWORD attributes = win32_wide_path(path, &wide) ? GetFileAttributesW(wide.text) : INVALID_FILE_ATTRIBUTES;
  return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_READONLY;
}

bool platform_may_write(const char *path) {
  if (is_read_only(path)) return win32_fail_with(ERROR_FILE_READ_ONLY);
  HANDLE handle = win32_open(path, FILE_WRITE_DATA, 0);
  if (handle) CloseHandle(handle);
  return handle || win32_failed_with(ERROR_SHARING_VIOLATION);
}

void platform_copy_permissions(const char *path, File file) {
  WidePath wide;
  uint64_t security[512];
  DWORD size;
  if (is_read_only(path) || !win32_wide_path(path, &wide)) return;
  if (!GetFileSecurityW(wide.text, DACL_SECURITY_INFORMATION, security, sizeof security, &size)) return;
  HANDLE handle = ReOpenFile((HANDLE)file.handle, WRITE_DAC, SHARE_ALL, 0);
  if (handle == INVALID_HANDLE_VALUE) return;
  SetKernelObjectSecurity(handle, DACL_SECURITY_INFORMATION, security);
  CloseHandle(handle);
}

/* No file is renamed or replaced while any program has it open, so this asks to be the only one. */
bool platform_may_replace(const char *path) {
  if (is_read_only(path)) return win32_fail_with(ERROR_FILE_READ_ONLY);
  for (int tries = 1;; tries++) {
    HANDLE handle = open_with(path, DELETE, 0, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT);
    if (handle) return CloseHandle(handle);
    if (win32_failed_with(ERROR_FILE_NOT_FOUND)) return true;
    if (!win32_failed_with(ERROR_SHARING_VIOLATION) || tries == TRIES) return false;
    Sleep(MILLISECONDS_BETWEEN_TRIES);
  }
}

/* A file in the way that is open counts as access denied, and platform_may_replace finds the true cause. */
bool platform_replace_file(const char *from, const char *to) {
  WidePath source, target;
  if (!win32_wide_path(from, &source) || !win32_wide_path(to, &target)) return false;
  for (int tries = 1; !MoveFileExW(source.text, target.text, MOVEFILE_REPLACE_EXISTING); tries++) {
    DWORD code = GetLastError();
    if (tries == TRIES || (code != ERROR_ACCESS_DENIED && code != ERROR_SHARING_VIOLATION))
      return win32_fail_with(code);
    if (!platform_may_replace(to)) return false;
    Sleep(MILLISECONDS_BETWEEN_TRIES);
  }
  return true;
}

bool platform_overwrite_file(const char *from, const char *to) {
  WidePath source, target;
  return win32_wide_path(from, &source) && win32_wide_path(to, &target) &&
         win32_check(CopyFileW(source.text, target.text, FALSE));
}

bool platform_delete_file(const char *path) {
  WidePath wide;
  return win32_wide_path(path, &wide) && win32_check(DeleteFileW(wide.text));
}

uint64_t platform_free_space(const char *folder) {
  WidePath wide;
  ULARGE_INTEGER available;
  if (!win32_wide_path(folder, &wide)) return UINT64_MAX;
  if (wide.text[wcslen(wide.text) - 1] != L'\\') wcscat(wide.text, L"\\");
  return GetDiskFreeSpaceExW(wide.text, &available, NULL, NULL) ? available.QuadPart : UINT64_MAX;
}
