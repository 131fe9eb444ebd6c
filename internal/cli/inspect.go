package cli

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/history"
	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/catalog"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/draftfile"
	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/gateway"
	"github.com/tcsig/tcsig/internal/match"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui"
)

func (a *app) inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "tcsig [TARGET [PARAM...]]",
		Short: "inspect, send and diagnose signed Tencent Cloud API requests",
		Long: "Inspect, send and diagnose signed Tencent Cloud API requests. Without a command, tcsig opens\n" +
			"the inspector, on the last draft or on TARGET. `tcsig demo` needs no account.\n\n" + targetHelp,
		Args: cobra.ArbitraryArgs,
	}
	f := a.addRequestFlags(cmd)
	listen := cmd.Flags().String("listen", "", "run the local gateway inside the inspector, on `ADDR`")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := a.checkNotCommand(cmd, args); err != nil {
			return err
		}
		config, err := a.inspectorConfig(f)
		if err != nil {
			return err
		}
		config.Drafts = openDrafts()
		t := target{draft: model.Draft{Service: "cvm", Action: "DescribeRegions"}}
		if len(args) > 0 || f.from != "" {
			if t, err = a.readTarget(f, args); err != nil {
				return err
			}
			config.Captured = f.from != ""
		} else if drafts := config.Drafts; drafts != nil && drafts.Found {
			t, config.Captured = target{draft: drafts.Saved.Draft, existing: true}, drafts.Saved.Captured
		}
		if config.Call.Draft, err = a.editableDraft(t, f, config.Call.Profile); err != nil {
			return err
		}
		return a.inspect(config, *listen)
	}
	return cmd
}

// checkNotCommand keeps a mistyped command from being taken for a service.
func (a *app) checkNotCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 || isURL(args[0]) || len(a.catalog().Versions(catalog.Alias(args[0]))) > 0 {
		return nil
	}
	var commands []string
	for _, cmd := range root.Commands() {
		if !cmd.Hidden {
			commands = append(commands, cmd.Name())
		}
	}
	if suggestion := match.DidYouMean(args[0], commands); suggestion != "" || len(args) == 1 {
		return model.Problemf("unknown command %q%s", args[0], suggestion).WithHint("see `tcsig --help`")
	}
	return nil
}

// editableDraft leaves version and endpoint open unless the user chose them, so
// that they follow edits to the service and action.
func (a *app) editableDraft(t target, f *requestFlags, p credentials.Profile) (model.Draft, error) {
	d, _, err := a.buildDraft(t, f, p)
	if f.endpoint == "" && t.draft.Endpoint == "" {
		d.Endpoint = ""
	}
	if open := d; f.version == "" && t.draft.Version == "" {
		open.Version = ""
		if resolved, _ := session.Resolve(open, p, a.catalog()); resolved.Version == d.Version {
			d.Version = ""
		}
	}
	return session.Loosen(d), err
}

func (a *app) inspectorConfig(f *requestFlags) (config ui.Config, err error) {
	if config.Call, err = a.newCall(f); err != nil {
		return config, err
	}
	if config.Session, err = a.newSession(f); err != nil {
		return config, err
	}
	config.Catalog, config.Profiles, config.Reveal = a.catalog(), a.keys.All, f.showSecrets
	return config, nil
}

func openDrafts() *draftfile.Store {
	dir, err := files.StateDir()
	if err != nil {
		return nil
	}
	return draftfile.Open(dir)
}

func (a *app) openCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "open FILE|-|ID", Short: "Open a captured request or a history entry in the inspector", Args: argCount(1, 1)}
	f := a.addRequestFlags(cmd)
	cmd.ValidArgsFunction = nil
	// What is opened is shown as it was, so only the flags about keys and sending apply.
	f.keepOnly(cmd, "profile", "timestamp", "clock-offset", "nonce", "timeout", "cacert", "no-history", "show-secrets", "entry", "allow-files")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		var entry *history.Entry
		var captures []capture.Capture
		_, err := os.Stat(args[0])
		if args[0] == "-" || !errors.Is(err, os.ErrNotExist) {
			captures, err = a.readCaptures(args[0], f.capture)
		} else if entry, err = findEntry(args[0]); err == nil {
			a.preferProfile(f, entry.Profile)
		}
		if err == nil && captures != nil && (f.capture.entry != 0 || len(capture.Candidates(captures)) == 1) {
			captures[0], err = capture.Choose(captures, f.capture.entry)
			captures = captures[:1]
		}
		if err != nil {
			return err
		}
		config, err := a.inspectorConfig(f)
		if err != nil {
			return err
		}
		// The last draft lies under what is opened, one undo away.
		if config.Drafts = openDrafts(); config.Drafts != nil {
			config.Call.Draft, config.Captured = config.Drafts.Saved.Draft, config.Drafts.Saved.Captured
		}
		config.Captures, config.Entry = captures, entry
		return a.inspect(config, "")
	}
	return cmd
}

func findEntry(ref string) (*history.Entry, error) {
	store, err := openHistory()
	if err != nil {
		return nil, err
	}
	entry, err := store.Get(ref)
	if errors.Is(err, history.ErrNotFound) {
		err = model.Problemf("%q is neither a file nor a call in the history", ref).WithHint("check the path, or see `tcsig history list`")
	}
	return &entry, err
}

// inspect runs the inspector, with a gateway inside it if listen is an address.
func (a *app) inspect(config ui.Config, listen string) error {
	if !isTerminal(a.stdout) {
		return model.Problemf("the inspector needs a terminal").WithHint("in scripts, use `tcsig sign`, `tcsig call` or `tcsig verify`")
	}
	if listen != "" {
		ctx, stop := context.WithCancel(context.Background())
		defer stop()
		var err error
		if config.Gateway, err = gateway.Embed(ctx, listen, append(config.Profiles(), config.Call.Profile)); err != nil {
			return err
		}
		if a.warnIfExposed(config.Gateway.Addr); config.Demo {
			config.Session.Divert = config.Gateway.URL()
		}
	}
	return ui.Run(config)
}
