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
// A row has a cell for each block of seats. The low half of a cell has a bit for each
// task that wants exclusive use, or is pinned to the processor. The high half is for
// those that want shared use, or have the processor among their choices.
type waitingList struct {
	waiters  []uint32
	rowCells int
	rowMask  int // all ones, unless the list is folded

	delayed []uint32 // a row of the seats that wait for the placed task's finish
	delays  []delay  // those that wait for some other time
}

// A delay holds back the seats in half a row.
type delay struct {
	row   int // in bytes
	until int64
}

// A full list has a bit for each seat and account, which is more than linear. Past this
// size it is folded: accounts share rows, and a bit says only that a task may be waiting.
const listCellsAlways, listCellsPerItem = 1 << 16, 16

// overread is the most cells that the assembly touches past the end of a row.
const overread = 8

// reset empties the list. The problem has so many items: tasks and uses.
func (w *waitingList) reset(accounts, blocks, items int) {
	rows, room := accounts, listCellsAlways+listCellsPerItem*(items+accounts)
	w.rowCells, w.rowMask = blocks, -1
	if rows*blocks > room {
		rows = 1 << (bits.Len(uint(room/blocks)) - 1)
		w.rowMask = rows - 1
	}
	w.waiters, w.delayed = columns.Sized(w.waiters, rows*blocks+overread), columns.Sized(w.delayed, blocks+overread)
	clear(w.waiters)
	clear(w.delayed)
	w.delays = w.delays[:0]
}

func (w *waitingList) folded() bool { return w.rowMask >= 0 }

// row returns where an account's row begins.
func (w *waitingList) row(account int) int { return account & w.rowMask * w.rowCells }

// A ticket is a seat's place in every row.
type ticket struct {
	block int
	bit   uint32 // in the low half
}

func ticketOf(seat int) ticket {
	return ticket{int(uint(seat) / seatsPerBlock), 1 << (uint(seat) % seatsPerBlock)}
}

func (t ticket) in(mode int) uint32 { return t.bit << (mode & 1 * seatsPerBlock) }

func (t ticket) both() uint32 { return t.bit | t.bit<<seatsPerBlock }

func (w *waitingList) cell(account int, t ticket) *uint32 { return &w.waiters[w.row(account)+t.block] }

// delay makes those who wait for an account, in one mode, wait at least until a time.
func (w *waitingList) delay(account, mode int, until int64) {
	w.delays = append(w.delays, delay{4*w.row(account) + 2*mode, until})
}

// merge sets delayed to the seats that wait for any of the uses, or are pinned to the processor.
func (w *windowView) merge(uses []kernel.Use, processorAccount, size int) {
	mergeRows(w, unsafe.SliceData(uses), len(uses), w.row(processorAccount), blocksFor(size))
}

//go:noescape
func mergeRows(view *windowView, uses *kernel.Use, count, first, blocks int)
