package yamlfile

import (
	"fmt"

	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/memory"
)

// A converter writes JSON in which each value is on the line where the YAML has it.
type converter struct {
	walker
	json []byte
	line int

	// These are for a list that is parsed in pieces.
	longList     *yaml.Node
	addRest      func(depth int) error
	linesOmitted int // before the piece at hand
}

func newConverter(size int) *converter { return &converter{walker: newWalker(size), line: 1} }

func (c *converter) convert(root *yaml.Node) (string, error) {
	err := c.value(root, 0)
	return string(c.json), err
}

func (c *converter) moveTo(n *yaml.Node) {
	for ; c.line < n.Line+c.linesOmitted; c.line++ {
		c.json = append(c.json, '\n')
	}
}

func (c *converter) value(n *yaml.Node, depth int) error {
	c.moveTo(n)
	n = resolve(n)
	if err := c.step(n, depth); err != nil {
		return err
	}
	const copies = 4 // while the text grows
	if err := memory.Check(copies * int64(len(c.json))); err != nil {
		return fmt.Errorf("line %d: with its aliases written out, the text %w", c.line, err)
	}
	switch {
	case n.Kind == yaml.MappingNode:
		return c.object(n, depth)
	case n.Kind == yaml.SequenceNode:
		return c.list(n, depth)
	case isNull(n):
		c.json = append(c.json, "null"...)
	default:
		// As text, a time stays exact, and a task named 007 or no keeps its name.
		c.json = jsonscan.AppendString(c.json, n.Value)
	}
	return nil
}

func (c *converter) object(n *yaml.Node, depth int) error {
	pairs, err := c.pairs(n, depth)
	c.json = append(c.json, '{')
	for i := 0; i < len(pairs) && err == nil; i += 2 {
		c.moveTo(pairs[i])
		c.json = append(jsonscan.AppendString(c.json, pairs[i].Value), ':')
		err = c.value(pairs[i+1], depth+1)
		c.json = append(c.json, ',')
	}
	c.json = jsonscan.Close(c.json, '}')
	return err
}

func (c *converter) list(n *yaml.Node, depth int) error {
	c.json = append(c.json, '[')
	err := c.items(n, depth)
	if err == nil && n == c.longList {
		err = c.addRest(depth)
	}
	c.json = jsonscan.Close(c.json, ']')
	return err
}

func (c *converter) items(n *yaml.Node, depth int) error {
	for _, item := range n.Content {
		if err := c.value(item, depth+1); err != nil {
			return err
		}
		c.json = append(c.json, ',')
	}
	return nil
}
