//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/tcsig/tcsig/internal/testkit"
)

func pages(t *testing.T) []string {
	t.Helper()
	docs, err := filepath.Glob("../../docs/*.md")
	Must(t, err)
	return append(docs, "../../README.md", "../../README.zh-CN.md")
}

func reader(t *testing.T) *user {
	t.Helper()
	u := newUser(t)
	Must(t, os.CopyFS(filepath.Join(u.home, "docs", "examples"), os.DirFS("../../docs/examples")))
	return u
}

func blocks(language string) *regexp.Regexp {
	return regexp.MustCompile("(?s)```" + language + "\n(.*?)```")
}

// The example of `run` has Tencent's host written into it. It stands in shell blocks,
// which are not run here; TestClientsOfTheDocsGiveWhatTheDocsShow runs it cut off from the network.
func refuseRun(t *testing.T, command string) {
	t.Helper()
	if strings.HasPrefix(command, "tcsig run ") {
		t.Fatalf("put %q into a shell block", command)
	}
}

// A console block shows commands after "$ ", each followed by its real output.
func TestTheDocsShowRealOutput(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		text, err := os.ReadFile(page)
		Must(t, err)
		u, setup := reader(t), ""
		Golden(t, page, blocks("console").ReplaceAllStringFunc(string(text), func(block string) string {
			shown := "```console\n"
			for line := range strings.Lines(block) {
				command, ok := strings.CutPrefix(line, "$ ")
				if strings.HasPrefix(command, "cd ") || strings.HasPrefix(command, "export ") {
					shown, setup = shown+line, setup+command
				} else if ok {
					refuseRun(t, command)
					shown += line + finish(t, u.command("sh", "-c", "exec 2>&1\n"+setup+command)).stdout
				}
			}
			return shown + "```"
		}))
	}
}

// In an sh block, every tcsig command must work. The profile points cvm at a gateway.
func TestTheDocsCommandsRun(t *testing.T) {
	t.Parallel()
	ran := 0
	for _, page := range pages(t) {
		text, err := os.ReadFile(page)
		Must(t, err)
		u := reader(t)
		url, _ := u.serve()
		u.write(".tccli/default.configure", `{"cvm":{"endpoint":"`+url+`"}}`)
		for _, block := range blocks("sh").FindAllStringSubmatch(string(text), -1) {
			for line := range strings.Lines(strings.Replace(block[1], "go run .", "tcsig", 1)) {
				command, _, _ := strings.Cut(strings.ReplaceAll(line, ":8787", ":0"), "#")
				if args, ok := strings.CutPrefix(command, "tcsig"); ok {
					u.tryExample(command, strings.Fields(args))
					ran++
				}
			}
		}
	}
	Equal(t, ran > 20, true)
}

func (u *user) tryExample(command string, args []string) {
	u.Helper()
	refuseRun(u.T, command)
	switch {
	case len(args) == 0 || slices.Contains([]string{"demo", "--listen"}, args[0]):
		Equal(u, u.open(args...).after("", "Response").after("q").Wait(), 0)
	case args[0] == "serve":
		Equal(u, u.open(append(args, "--listen", "127.0.0.1:0")...).after("", "listening on").after(ctrlC).Wait(), 0)
	default:
		want := map[bool]int{true: 1}[strings.Contains(command, "failing")]
		if o := finish(u.T, u.command("sh", "-c", command)); o.code != want || strings.Contains(o.stderr, "warning") {
			u.Errorf("%s ended with %d: %s", command, o.code, o.stderr)
		}
	}
}

func TestTheDocsLinksLead(t *testing.T) {
	for _, page := range pages(t) {
		text, err := os.ReadFile(page)
		Must(t, err)
		for _, link := range regexp.MustCompile(`\]\(([^)#]+)`).FindAllStringSubmatch(string(text), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), link[1]))
			Must(t, err)
		}
	}
}
