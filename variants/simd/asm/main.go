// Command asm writes the simd variant's assembly. It is a module of its own, so
// that users of the scheduler do not depend on avo.
//
// The assembly names Go's fields and constants through go_asm.h, so the two cannot
// disagree about a layout. Operands are in Go's order: the destination is last.
package main

import (
	"log"
	"os"

	"github.com/mmcloughlin/avo/build"
	avopass "github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

func main() {
	g := &generator{Context: build.NewContext()}
	g.ConstraintExpr("!purego")
	g.tables()
	for _, evex := range []bool{false, true} {
		g.evex = evex
		g.small()
		for _, g.wide = range []bool{false, true} {
			for _, lanes := range byWidth(g, []int{16, 32, 64}, []int{16, 32}) {
				g.sliding(lanes)
			}
			g.original()
			g.seatedVisit()
			g.seatedNext()
		}
		g.seatedTie()
		g.wide = false
	}
	g.evex = false
	g.mergeRows()
	g.rank()
	g.conflicts()
	g.gatherUses()

	file, err := g.Result()
	if err != nil {
		log.Fatal(err)
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := avopass.Compile.Execute(file); err != nil {
		log.Fatal(err)
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "go generate"}).Print(file)
	if err == nil {
		err = os.WriteFile("../search_amd64.s", text, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}
