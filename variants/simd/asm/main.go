// Command asm writes the simd variant's assembly to standard output. It is a
// module of its own, so that users of the scheduler do not depend on avo.
//
// The assembly names Go's fields and constants through go_asm.h, so the two cannot
// disagree about a layout. Operands are in Go's order: the destination is last.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	g := &generator{Context: build.NewContext()}
	g.ConstraintExpr("!purego")
	g.tables()
	for _, evex := range []bool{false, true} {
		g.evex = evex
		g.small()
		for _, lanes := range []int{16, 32, 64} {
			g.sliding(lanes)
		}
	}
	g.evex = false
	g.rank()
	g.conflicts()

	file, err := g.Result()
	if err != nil {
		log.Fatal(err)
	}
	file.Includes = append(file.Includes, "go_asm.h")
	write := &pass.Output{Writer: os.Stdout, Printer: printer.NewGoAsm(printer.Config{Name: "go generate"})}
	if err := pass.Concat(pass.Compile, write).Execute(file); err != nil {
		log.Fatal(err)
	}
}
