/* A dispatcher for the table that myopic solve --format c writes. */
#ifndef DISPATCHER_H
#define DISPATCHER_H

#include <stdbool.h>
#include <stdint.h>

#include "table.h"

/* Runs one processor's entries, round after round, while board_is_on returns true. */
void dispatch(enum myopic_processor processor);

/* The board supplies these three. All processors share one clock, which counts ticks from 0. */
bool board_is_on(uint64_t round);
void board_sleep_until(uint64_t tick); /* returns at once if that tick has passed */
void board_run(const struct myopic_entry *entry);

#endif
