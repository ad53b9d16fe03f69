package yamlfile

import (
	"go.yaml.in/yaml/v4"

	"github.com/myopic-sched/myopic/internal/format/jsonscan"
)

// A converter writes JSON in which each value is on the line where the YAML has it.
type converter struct {
	walker
	json []byte
	line int
}

func toJSON(root *yaml.Node, size int) (string, error) {
	c := converter{walker: newWalker(size), line: 1}
	err := c.value(root, 0)
	return string(c.json), err
}

func (c *converter) moveTo(n *yaml.Node) {
	for ; c.line < n.Line; c.line++ {
		c.json = append(c.json, '\n')
	}
}

func (c *converter) value(n *yaml.Node, depth int) error {
	c.moveTo(n)
	n = resolve(n)
	if err := c.step(n, depth); err != nil {
		return err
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
	for _, item := range n.Content {
		if err := c.value(item, depth+1); err != nil {
			return err
		}
		c.json = append(c.json, ',')
	}
	c.json = jsonscan.Close(c.json, ']')
	return nil
}
