// Package flame draws pprof's profiles as flame graphs: in SVG with no script, and as pprof's own page.
package flame

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Node is a function, reached by one chain of calls. Its value includes its children's.
type Node struct {
	Name     string
	Value    float64
	children []*Node // by name, so that graphs of the same code look alike
}

// Add counts a value for a stack, which lists the outermost call first.
func (n *Node) Add(stack []string, value float64) {
	n.Value += value
	if len(stack) == 0 {
		return
	}
	i, found := slices.BinarySearchFunc(n.children, stack[0], func(child *Node, name string) int { return strings.Compare(child.Name, name) })
	if !found {
		n.children = slices.Insert(n.children, i, &Node{Name: stack[0]})
	}
	n.children[i].Add(stack[1:], value)
}

// walk visits n and all below it, with each one's depth and the sum of the values to its left.
func (n *Node) walk(depth int, left float64, visit func(n *Node, depth int, left float64)) {
	visit(n, depth, left)
	for _, child := range n.children {
		child.walk(depth+1, left, visit)
		left += child.Value
	}
}

// Hottest lists the functions by their own values, without their callees', greatest first.
func (n *Node) Hottest() []Node {
	own := map[string]float64{}
	n.walk(0, 0, func(at *Node, _ int, _ float64) {
		own[at.Name] += at.Value
		for _, child := range at.children {
			own[at.Name] -= child.Value
		}
	})
	var functions []Node
	for name, value := range own {
		if value > n.Value*1e-9 { // more than rounding
			functions = append(functions, Node{Name: name, Value: value})
		}
	}
	slices.SortFunc(functions, func(a, b Node) int { return cmp.Or(cmp.Compare(b.Value, a.Value), strings.Compare(a.Name, b.Name)) })
	return functions
}

// Shares returns a line for each of the few functions that take the most by themselves.
func (n *Node) Shares() (text string) {
	const most = 6
	hottest := n.Hottest()
	for _, f := range hottest[:min(most, len(hottest))] {
		text += fmt.Sprintf("  %5.1f%%  %s\n", 100*f.Value/n.Value, f.Name)
	}
	return text
}

// totals returns each function's value with its callees'. A recursive call counts once.
func (n *Node) totals() map[string]float64 {
	totals := map[string]float64{}
	var callers []string
	n.walk(0, 0, func(at *Node, depth int, _ float64) {
		if !slices.Contains(callers[:depth], at.Name) {
			totals[at.Name] += at.Value
		}
		callers = append(callers[:depth], at.Name)
	})
	return totals
}
