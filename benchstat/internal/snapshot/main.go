// Command snapshot writes what is exact about the working tree to a file: answers,
// evaluations, allocations and, where valgrind is installed, instructions. Run it from
// the root of the source. "myopic gate --exact" compares two such files.
package main

import (
	"context"
	"log"
	"os"
	"os/signal"

	"github.com/myopic-sched/myopic/benchstat/internal/lockstep"
	"github.com/myopic-sched/myopic/internal/atomicfile"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: snapshot FILE")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	text, err := lockstep.Snapshot(ctx, ".")
	if err == nil {
		err = atomicfile.WriteBytes(os.Args[1], []byte(text))
	}
	if err != nil {
		log.Fatal(err)
	}
}
