//go:build linux

// Command bench times whole tcsig processes against their peers, by turns, on
// loopback. scripts/bench.sh runs it.
package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tcsig/tcsig/internal/testkit"
	"github.com/tcsig/tcsig/internal/testkit/terminal"
)

const (
	rounds      = 300
	frameRounds = 40
	manyCalls   = 100_000
)

type bench struct{ binary, home string }

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: bench TCSIG SCRATCH_DIR")
	}
	b := bench{binary: os.Args[1], home: os.Args[2]}
	// The server does the same for everyone, signed or not.
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		_, _ = io.WriteString(w, `{"Response":{"TotalCount":0,"InstanceSet":[],"RequestId":"6d1b3f0e-0000-4000-8000-5a1c2e9b7d44"}}`)
	}))
	defer server.Close()
	const params = " Limit=5 Filters.0.Name=zone Filters.0.Values.0=100"
	call := "tcsig call cvm DescribeInstances --region ap-guangzhou --endpoint " + server.URL
	curl := `curl -s -H Content-Type:application/json -d {"Limit":5,"Filters":[{"Name":"zone","Values":["100"]}]} ` + server.URL

	compare("call / unsigned curl", rounds, b.process("usual", call+params), b.process("usual", curl))
	compare("sign with the catalogue / without", rounds,
		b.process("usual", "tcsig sign cvm DescribeInstances"+params), b.process("usual", "tcsig sign https://e.api.tcloudbasegateway.com/"+params))

	b.fillHistory("long", "usual")
	fresh := b.process("empty", call+params)
	compare("call, 100,000 entries / none", rounds, b.process("long", call+params), func() time.Duration {
		defer os.Remove(b.history("empty"))
		return fresh()
	})
	compare("history list, 100,000 entries / none", rounds, b.process("long", "tcsig history list"), b.process("empty", "tcsig history list"))
	compare("first frame, 100,000 entries / none", frameRounds, b.firstFrame("long"), b.firstFrame("empty"))

	body := filepath.Join(b.home, "body")
	must(os.WriteFile(body, testkit.LargeJSON(10<<20), 0o600))
	// A child inherits this process's peak memory, so time(1) measures in between.
	peak, err := b.command("usual", "/usr/bin/time -f %M "+b.binary+strings.TrimPrefix(call, "tcsig")+" -d @"+body).CombinedOutput()
	must(err)
	fmt.Printf("%-40s %s KB\n", "call with a 10 MB body, peak memory", strings.TrimSpace(string(peak[bytes.LastIndexByte(peak, '}')+1:])))
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (b bench) history(name string) string { return filepath.Join(b.home, name+".jsonl") }

func (b bench) command(history, line string) *exec.Cmd {
	args := strings.Fields(line)
	if args[0] == "tcsig" {
		args[0] = b.binary
	}
	cmd := exec.CommandContext(context.Background(), args[0], args[1:]...) //nolint:gosec // its own command lines
	cmd.Env = []string{
		"HOME=" + b.home, "PATH=" + os.Getenv("PATH"), "TERM=xterm-256color", "TCSIG_HISTORY=" + b.history(history),
		"TENCENTCLOUD_SECRET_ID=" + testkit.Keys().SecretID, "TENCENTCLOUD_SECRET_KEY=" + testkit.Keys().SecretKey,
	}
	return cmd
}

func (b bench) process(history, line string) func() time.Duration {
	return func() time.Duration {
		cmd, start := b.command(history, line), time.Now()
		must(cmd.Run())
		return time.Since(start)
	}
}

func (b bench) firstFrame(history string) func() time.Duration {
	return func() time.Duration {
		start := time.Now()
		t, err := terminal.Start(b.command(history, "tcsig"), terminal.Options{Width: 160, Height: 45, Mute: true})
		must(err)
		must(t.Await("Response"))
		took := time.Since(start)
		t.Type("q")
		t.Wait()
		return took
	}
}

// fillHistory repeats one recorded call under new ids.
func (b bench) fillHistory(name, from string) {
	recorded, err := os.ReadFile(b.history(from))
	must(err)
	call := bytes.Join(bytes.SplitAfterN(recorded, []byte("\n"), 3)[:2], nil)
	_, after, _ := bytes.Cut(call, []byte(`"id":"`))
	var many []byte
	for i := range manyCalls {
		many = append(many, bytes.ReplaceAll(call, after[:12], fmt.Appendf(nil, "%012x", i))...)
	}
	must(os.WriteFile(b.history(name), many, 0o600))
}

// compare prints the medians of runs that take turns.
func compare(name string, rounds int, ours, peer func() time.Duration) {
	var times [2][]time.Duration
	for range rounds {
		times[0], times[1] = append(times[0], ours()), append(times[1], peer())
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(times[i]))[rounds/2].Seconds() * 1000 }
	fmt.Printf("%-40s %6.2f ms / %6.2f ms = %.2f\n", name, median(0), median(1), median(0)/median(1))
}
