package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/myopic-sched/myopic/variants"
)

// release is set by scripts/release, through the linker.
var release string

// version names the release or, failing that, what the go command recorded: the
// version that was installed, or the commit of a checkout.
func version() string {
	name := release
	if build, known := debug.ReadBuildInfo(); name == "" && known {
		name = build.Main.Version
	}
	if name == "" || name == "(devel)" {
		name = "devel"
	}
	paths := variants.Paths()
	return fmt.Sprintf("%s (%s, %s/%s, path %v)", name, runtime.Version(), runtime.GOOS, runtime.GOARCH, paths[len(paths)-1])
}
