//go:build amd64 && !purego

package simd

import (
	"math/bits"
	"unsafe"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
)

// A waitingList says which seats wait for each account of the ledger. A task signs on as
// it enters the window, so the tasks that a placement delays are an OR of a few rows.
//
// An account has a row for each mode of use, so a kernel.Use is the number of a row. A
// task that is pinned to a processor waits in its exclusive row, and one that has it
// among its choices waits in its shared row.
type waitingList struct {
	waiters  []cell
	rowCells int
	rowMask  kernel.Use // all ones, unless the list is folded
	folded   bool

	delayed []cell  // a row of the seats that wait for the placed task's finish
	delays  []delay // those that wait for some other time
}

// A cell has a bit for each seat of a block.
type cell = uint16

// A delay holds back the seats in a row.
type delay struct {
	row   int // where it begins
	until int64
}

// A full list has a bit for each seat and row, which is more than linear. Past this
// size it is folded: accounts share rows, and a bit says only that a task may be waiting.
const listCellsAlways, listCellsPerItem = 1 << 17, 32

// overread is the most cells that the assembly touches past the end of a row.
const overread = 16

// reset empties the list. The problem has so many items: tasks and uses.
func (w *waitingList) reset(accounts, blocks, items int) {
	rows, room := 2*accounts, listCellsAlways+listCellsPerItem*(items+accounts)
	w.rowCells, w.rowMask, w.folded = blocks, ^kernel.Use(0), rows*blocks > room
	if w.folded {
		rows = 1 << (bits.Len(uint(room/blocks)) - 1)
		w.rowMask = kernel.Use(rows - 1)
	}
	w.waiters = columns.Sized(w.waiters, rows*blocks+overread)
	w.delayed = columns.Sized(w.delayed, blocks+overread)
	clear(w.waiters)
	clear(w.delayed)
	w.delays = w.delays[:0]
}

// row returns where a row begins.
func (w *waitingList) row(u kernel.Use) int { return int(u&w.rowMask) * w.rowCells }

// A ticket is a seat's place in every row.
type ticket struct {
	block int
	bit   cell
}

func ticketOf(seat int) ticket {
	return ticket{int(uint(seat) / seatsPerBlock), 1 << (uint(seat) % seatsPerBlock)}
}

// A listColumn is one block's cell in every row. With a slice in place of the pointer it
// would be too large for the compiler to keep in registers.
type listColumn struct {
	first    *cell
	rowBytes int
	rowMask  kernel.Use
}

func (w *waitingList) column(at ticket) listColumn {
	return listColumn{arrayOf(w.waiters).at(at.block), w.rowCells * int(unsafe.Sizeof(cell(0))), w.rowMask}
}

func (c listColumn) cell(u kernel.Use) *cell {
	return (*cell)(unsafe.Add(unsafe.Pointer(c.first), int(u&c.rowMask)*c.rowBytes))
}

// delayedBy returns those whom a use delays: all who want exclusive use, and all who want the other mode.
func (c listColumn) delayedBy(u kernel.Use) cell { return *c.cell(u &^ 1) | *c.cell(u ^ 1) }

func (w *waitingList) cell(u kernel.Use, at ticket) *cell {
	return arrayOf(w.waiters).at(w.row(u) + at.block)
}

// delay makes those in a row wait at least until a time.
func (w *waitingList) delay(u kernel.Use, until int64) {
	w.delays = append(w.delays, delay{w.row(u), until})
}

// gather sets delayed to the seats that wait for any of the uses, or are pinned to the processor.
func (w *waitingList) gather(uses []kernel.Use, processor kernel.Use, seats int) {
	if seats > seatsPerBlock {
		mergeRows(w, unsafe.SliceData(uses), len(uses), w.row(processor), blocksFor(seats))
		return
	}
	column := w.column(ticket{})
	delayed := *column.cell(processor)
	for _, u := range uses {
		delayed |= column.delayedBy(u)
	}
	w.delayed[0] = delayed
}

//go:noescape
func mergeRows(list *waitingList, uses *kernel.Use, count, first, blocks int)
