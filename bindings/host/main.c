#include "bindings/host/commands.h"
#include "bindings/host/preempt.h"

#include <errno.h>
#include <signal.h>

static int run_command(Host *host) {
  static BatchCommand *const batch_commands[] = {[COMMAND_BUILD] = command_build,
                                                 [COMMAND_SHOT] = command_shot,
                                                 [COMMAND_NEW] = command_new,
                                                 [COMMAND_OPS] = command_ops,
                                                 [COMMAND_INFO] = command_info};
  const CommandLine *line = &host->line;
  if (!doorbell_open(&host->bell) || !engine_start(&host->engine, line->memory, line->threads, line->simd)) {
    fprintf(stderr, "scarp: cannot start: %s\n", strerror(errno));
    return STATUS_FAILED;
  }
  host->console = (Console){PTHREAD_MUTEX_INITIALIZER, line->quiet, .flush_each = line->command == COMMAND_VIEW};
  doorbell_catch_signals(&host->bell);
  preempt_install();
  int status = line->command == COMMAND_VIEW ? command_view(host) : batch_run(host, batch_commands[line->command]);
  engine_stop(&host->engine);
  doorbell_close(&host->bell);
  return status;
}

int main(int count, char **arguments) {
  /* A closed pipe and a file past its size limit then fail like any other write, which leaves time to clean up. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);

  Host host;
  Run parsing = {0};
  int status = STATUS_DONE;
  if (!command_line_parse(&parsing, count, arguments, &host.line)) {
    if (count > 1) fprintf(stderr, "scarp: %s (see scarp --help)\n", parsing.error);
    else fputs(command_line_help, stderr);
    return STATUS_USAGE;
  }
  if (host.line.help) fputs(command_line_help, stdout);
  else if (host.line.version) puts("scarp " SCARP_VERSION);
  else status = run_command(&host);

  if (fflush(stdout) == 0 || errno == EPIPE || status != STATUS_DONE) return status;
  fprintf(stderr, "scarp: cannot write to standard output: %s\n", strerror(errno));
  return STATUS_FAILED;
}
