/* A run of a recipe, as the sandbox and the run itself share it. */
#pragma once

#include "bindings/lua/state/script.h"
#include "engine/formats/engine_export.h"
#include "engine/formats/worlds/dealer.h"

enum { MAX_SETTINGS = 256 };

/* What picks the land: the part that the window can change. */
typedef struct Inputs {
  Path recipe; /* For `new`, `ops` and `info`, their one argument. */
  int64_t seed;
  int size; /* 0 without --size. */
  ParamOverride settings[MAX_SETTINGS];
  int setting_count;
} Inputs;

/* Where a recipe's words go. All are called on the recipe's thread. */
typedef struct RecipeVoice {
  void *context;
  void (*print)(void *context, const char *text, size_t length);
  void (*warn)(void *context, const char *message);
  void (*note)(void *context, const char *message); /* Such as "wrote land.png". */
} RecipeVoice;

/* What is the same for all runs of a process. */
typedef struct RecipeConfig {
  bool trust;
  bool for_looking; /* The land is drawn, not converted. */
  const char *const *mod_folders;
  int mod_folder_count;
  const char *out;
  RecipeVoice voice;
  const Dealer *dealer; /* NULL unless other processes run the same recipe. Only the one that leads saves maps. */
  const char *version;  /* Of the program. */
} RecipeConfig;

typedef enum RecipeRole {
  RECIPE_WANTED,   /* The run that the user asked for. */
  RECIPE_DRAFT,    /* A quick run on a coarse grid. Its erosion is not that of the recipe's own size. */
  RECIPE_OWN_SIZE, /* See own_run.h. */
} RecipeRole;

typedef enum Saying { SAYING_PRINT, SAYING_WARNING, SAYING_NOTE, SAYINGS } Saying;

/* How a run finds out that --size is the recipe's own, and so must leave its helper maps alone. */
typedef struct SizeCheck {
  bool has_fitting, has_other; /* Some map has asked for that size, or for another. */
  bool done, is_own;
  bool mentions_world; /* Its text does, so it is worth asking before anything is resized. */
  bool has_world;      /* Then --size is for the world, and leaves every map alone. */
  bool must_restart;   /* A map was resized before that was known. */
} SizeCheck;

/* What the command line wants written of the world that a recipe renders. */
typedef struct WorldOrder {
  const char *const *paths;
  int path_count;
  const Value *options;   /* Of heightmap_save_options, for all paths. */
  const ExportOrder *set; /* May be NULL. */
} WorldOrder;

typedef struct OwnRun OwnRun;
typedef struct Task Task;
typedef struct Watcher Watcher;

typedef struct Recipe {
  /* Set by the caller. */
  const RecipeConfig *config;
  const Inputs *inputs;
  Cache *cache;     /* May be NULL. */
  Watcher *watcher; /* Told of each file before it is read. May be NULL. */
  int size;         /* As --size; 0 for the recipe's own. */
  bool hold_saves;
  RecipeRole role;
  bool silent;        /* It prints and warns nothing, since another run has. */
  lua_CFunction body; /* Runs after the mods have loaded, in place of a recipe. May be NULL. */
  void *body_job;
  const WorldOrder *order; /* May be NULL. */

  /* If the recipe renders a world, this is called when it has ended well, while tiles can still be made. It returns
   * false with the error set, and must hold nothing that would leak across World.refine. May be NULL. */
  bool (*use_world)(struct Recipe *recipe, World *world);
  void *world_job;

  /* The run's own. */
  Task *task;
  Script script;
  Path path, folder;
  bool has_saved;
  bool has_world;   /* It rendered one. */
  List world_saves; /* Of WorldSave. */
  bool lost_source; /* A file that it read is not among the outcome's sources. */
  OwnRun *own;
  int chaotic_steps; /* So far. */
  SizeCheck size_check;
  int said[SAYINGS], said_before[SAYINGS]; /* In this run, and in the one that it restarts. */
  List libraries;                          /* Of Library: the C mods. */
} Recipe;

static inline Recipe *recipe_of(lua_State *L) { return script_of(L)->host.context; }

/* Counts one thing that the recipe would say, and tells whether the user should hear it. */
static inline bool recipe_may_say(Recipe *recipe, Saying kind) {
  if (recipe->silent || recipe->role != RECIPE_WANTED || recipe->size_check.must_restart) return false;
  recipe->said[kind]++;
  return recipe->said[kind] > recipe->said_before[kind];
}
