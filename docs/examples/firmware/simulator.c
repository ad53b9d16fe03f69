/* A board with a simulated clock. It runs three rounds, and prints a line for each job:
 * the processor, the start and the finish in ticks, the job's number and the task's name. */
#include <inttypes.h>
#include <stdio.h>

#include "dispatcher.h"

enum { ROUNDS = 3 };

static int processor;
static uint64_t now;

bool board_is_on(uint64_t round)
{
    return round < ROUNDS;
}

void board_sleep_until(uint64_t tick)
{
    if (now < tick) {
        now = tick;
    }
}

/* Every job takes as long as it may. */
void board_run(const struct myopic_entry *entry)
{
    const uint64_t start = now;

    now += entry->duration;
    printf("%d %" PRIu64 " %" PRIu64 " %" PRIu64 " %s\n", processor, start, now, (uint64_t)entry->job,
           myopic_task_name((enum myopic_task)entry->task));
}

/* The processors never wait for one another, so they can be simulated in turn. */
int main(void)
{
    for (processor = 0; processor < MYOPIC_PROCESSORS; processor++) {
        now = 0;
        dispatch((enum myopic_processor)processor);
    }
    return 0;
}
