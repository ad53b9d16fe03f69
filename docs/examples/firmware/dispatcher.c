#include "dispatcher.h"

void dispatch(enum myopic_processor processor)
{
    const struct myopic_table table = myopic_table_of(processor);

    for (uint64_t round = 0; board_is_on(round); round++) {
        for (size_t i = 0; i < table.count; i++) {
            const struct myopic_entry *entry = &table.entries[i];

            /* A job that starts after the end of its own round has not arrived in the first. */
            if (round < entry->first_round) {
                continue;
            }
            board_sleep_until(round * MYOPIC_ROUND + entry->start);
            board_run(entry);
        }
    }
}
