/* libtiff and libzip, loaded when a file first needs them. With the libraries that they pull in, linking them would
 * add a third to the start of every run. After lazy_library_load, the functions work under their own names. */
#pragma once

#include "engine/base/run.h"
#include "engine/platform/library.h"

#include <tiffio.h>
#include <zip.h>

typedef enum LazyLibrary { LAZY_TIFF, LAZY_ZIP } LazyLibrary;

bool lazy_library_load(Run *run, LazyLibrary library);

#ifdef SCARP_LIBRARY_TIFF
#define LAZY(function) ((__typeof__(&function))library_find_installed(#function))
#else
#define LAZY(function) function /* They are linked in, as on Windows. */
#endif

#define TIFFClientOpenExt LAZY(TIFFClientOpenExt)
#define TIFFClose LAZY(TIFFClose)
#define TIFFComputeStrip LAZY(TIFFComputeStrip)
#define TIFFComputeTile LAZY(TIFFComputeTile)
#define TIFFFieldDataType LAZY(TIFFFieldDataType)
#define TIFFFieldPassCount LAZY(TIFFFieldPassCount)
#define TIFFFieldReadCount LAZY(TIFFFieldReadCount)
#define TIFFFindField LAZY(TIFFFindField)
#define TIFFFlush LAZY(TIFFFlush)
#define TIFFGetField LAZY(TIFFGetField)
#define TIFFGetFieldDefaulted LAZY(TIFFGetFieldDefaulted)
#define TIFFGetStrileByteCount LAZY(TIFFGetStrileByteCount)
#define TIFFGetStrileByteCountWithErr LAZY(TIFFGetStrileByteCountWithErr)
#define TIFFGetStrileOffset LAZY(TIFFGetStrileOffset)
#define TIFFIsCODECConfigured LAZY(TIFFIsCODECConfigured)
#define TIFFIsTiled LAZY(TIFFIsTiled)
#define TIFFLastDirectory LAZY(TIFFLastDirectory)
#define TIFFMergeFieldInfo LAZY(TIFFMergeFieldInfo)
#define TIFFNumberOfStrips LAZY(TIFFNumberOfStrips)
#define TIFFNumberOfTiles LAZY(TIFFNumberOfTiles)
#define TIFFOpenOptionsAlloc LAZY(TIFFOpenOptionsAlloc)
#define TIFFOpenOptionsFree LAZY(TIFFOpenOptionsFree)
#define TIFFOpenOptionsSetErrorHandlerExtR LAZY(TIFFOpenOptionsSetErrorHandlerExtR)
#define TIFFOpenOptionsSetMaxSingleMemAlloc LAZY(TIFFOpenOptionsSetMaxSingleMemAlloc)
#define TIFFOpenOptionsSetWarningHandlerExtR LAZY(TIFFOpenOptionsSetWarningHandlerExtR)
#define TIFFReadDirectory LAZY(TIFFReadDirectory)
#define TIFFReadEncodedTile LAZY(TIFFReadEncodedTile)
#define TIFFReadScanline LAZY(TIFFReadScanline)
#define TIFFScanlineSize64 LAZY(TIFFScanlineSize64)
#define TIFFSetField LAZY(TIFFSetField)
#define TIFFTileRowSize64 LAZY(TIFFTileRowSize64)
#define TIFFWriteScanline LAZY(TIFFWriteScanline)
#define zip_discard LAZY(zip_discard)
#define zip_error_fini LAZY(zip_error_fini)
#define zip_error_init LAZY(zip_error_init)
#define zip_error_strerror LAZY(zip_error_strerror)
#define zip_fclose LAZY(zip_fclose)
#define zip_file_strerror LAZY(zip_file_strerror)
#define zip_fopen_index LAZY(zip_fopen_index)
#define zip_fread LAZY(zip_fread)
#define zip_get_num_entries LAZY(zip_get_num_entries)
#define zip_open_from_source LAZY(zip_open_from_source)
#define zip_source_buffer_create LAZY(zip_source_buffer_create)
#define zip_source_free LAZY(zip_source_free)
#define zip_stat_index LAZY(zip_stat_index)
#define zip_strerror LAZY(zip_strerror)
