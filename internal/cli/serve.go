package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/gateway"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

func (a *app) serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run a local gateway that checks signatures",
		Long: "Run a local gateway. Point any client at it: it checks all four schemes against your keys,\n" +
			"echoes what it received, and says why it refuses a request. It carries out no action.",
		Args: argCount(0, 0),
	}
	listen := cmd.Flags().String("listen", "127.0.0.1:8787", "`ADDR` to listen on; port 0 picks a free one")
	now := cmd.Flags().Int64("now", 0, "stop the gateway's clock at these Unix `SECONDS`")
	var profile string
	a.addProfileFlag(cmd, &profile)
	cmd.RunE = func(*cobra.Command, []string) error {
		config := gateway.Config{Profiles: a.searchProfiles(profile)}
		if !slices.ContainsFunc(config.Profiles, func(p credentials.Profile) bool { return p.Keys.SecretKey != "" || p.APIKey != "" }) {
			return config.Profiles[0].Err
		}
		if *now != 0 {
			config.Now = func() time.Time { return time.Unix(*now, 0) }
		}
		return a.serve(*listen, config)
	}
	return cmd
}

func (a *app) serve(addr string, config gateway.Config) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	signal.Ignore(syscall.SIGPIPE) // the log's reader may leave after the first line
	listener, err := gateway.Listen(ctx, addr)
	if err != nil {
		return err
	}
	fmt.Fprintf(a.stdout, "listening on http://%s\n", listener.Addr())
	a.warnIfExposed(listener.Addr().String())
	// A reader that stops reading the log must not stop the gateway.
	log := make(chan string, 4096)
	config.OnArrival = func(arrival gateway.Arrival) {
		select {
		case log <- describeArrival(arrival):
		default:
		}
	}
	go func() {
		for {
			select {
			case entry := <-log:
				_ = a.print(entry)
			case <-ctx.Done():
				return
			}
		}
	}()
	return gateway.New(config).Serve(ctx, listener)
}

func (a *app) warnIfExposed(addr string) {
	if !model.IsLoopback(addr) {
		a.warn("the gateway can be reached from other machines, without TLS")
	}
}

func describeArrival(arrival gateway.Arrival) string {
	verdict := "accepted"
	if arrival.Code != "" {
		verdict = "refused " + arrival.Code
	}
	entry := fmt.Sprintf("%s %s %s: %s\n", arrival.Time.Format(time.TimeOnly), arrival.Scheme, text.Line(text.Clip(arrival.Title(), 200)), verdict)
	for _, finding := range arrival.Findings {
		entry += finding.Text()
	}
	return entry
}
