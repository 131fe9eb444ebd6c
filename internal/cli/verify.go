package cli

import (
	"cmp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/internal/export"
	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

type verifyFlags struct {
	format                     *string
	now                        int64
	response, compare, profile string
	showSecrets                bool
	capture                    captureFlags
}

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify [FILE|-]",
		Short: "Check a captured request and name its mistake",
		Long: "Check a captured request and name its mistake. It reads raw HTTP, a curl command, a signed\n" +
			"URL, a HAR file or the Go SDK's debug log, and looks for the key in all profiles.",
		Example: "  tcsig verify request.curl\n  pbpaste | tcsig verify --compare canonical.txt",
		Args:    argCount(0, 1),
	}
	f, set := &verifyFlags{format: formatFlag(cmd, "text", "json", "steps")}, cmd.Flags()
	set.Int64Var(&f.now, "now", 0, "judge the clock against these Unix `SECONDS`")
	set.StringVar(&f.response, "response", "", "read the service's error and clock from its reply in `FILE`")
	set.StringVar(&f.compare, "compare", "", "compare with the canonical request or string to sign in `FILE`")
	set.BoolVar(&f.showSecrets, "show-secrets", false, "show derived keys and tokens in steps; never the secret key")
	a.addProfileFlag(cmd, &f.profile)
	f.capture.add(set)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 && isTerminal(a.stdin) {
			a.say("paste the request, then press ctrl+d on a line of its own")
		}
		return a.verify(cmp.Or(strings.Join(args, ""), "-"), f)
	}
	return cmd
}

func (a *app) addProfileFlag(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "profile", "", "use only this profile's keys")
	_ = cmd.RegisterFlagCompletionFunc("profile", a.completeProfiles) // the flag exists
}

// searchProfiles returns the profile in use and then, unless one was named, all others.
func (a *app) searchProfiles(name string) []credentials.Profile {
	profiles := []credentials.Profile{a.keys.Select(name)}
	if name == "" {
		profiles = append(profiles, a.keys.All()...)
	}
	for _, p := range profiles {
		a.secrets = append(a.secrets, p.Keys.SecretKey)
	}
	return profiles
}

func (a *app) verify(path string, f *verifyFlags) error {
	opts := diagnose.Options{Profiles: a.searchProfiles(f.profile), Reveal: signing.Reveal{DerivedKeys: f.showSecrets, Token: f.showSecrets}}
	c, err := a.readCapture(path, f.capture)
	if err != nil {
		return err
	}
	if f.now != 0 {
		opts.Now = time.Unix(f.now, 0)
	}
	if f.response != "" {
		if c.Response, err = a.readResponse(f.response, c.Request); err != nil {
			return err
		}
	}
	if f.compare != "" {
		if opts.Compare, err = files.Read(f.compare, a.stdin); err != nil {
			return err
		}
		if len(opts.Compare) == 0 {
			return model.Problemf("%s is empty", f.compare).WithHint("--compare takes the canonical request or string to sign that your code printed")
		}
	}
	report := diagnose.Check(c, opts)
	switch *f.format {
	case "json":
		err = a.printJSON(report)
	case "steps":
		err = a.print(report.Text() + "\n" + export.Steps(report.Steps))
	default:
		err = a.print(report.Text())
	}
	switch {
	case err != nil:
		return err
	case len(report.Errors()) > 0:
		return exitCode(exitRefused)
	case report.Valid == nil:
		return cmp.Or(opts.Profiles[0].Err, error(exitCode(exitUsage)))
	}
	return nil
}

func (a *app) readResponse(path string, request model.Request) (*model.Response, error) {
	data, err := files.Read(path, a.stdin)
	if err != nil {
		return nil, err
	}
	response := capture.ReadResponse(text.Decode(data))
	outcome := reply.Read(signing.Detect(request), response)
	if outcome.Code == "" && outcome.RequestID == "" && outcome.ServerTime.IsZero() {
		a.warn(path + " holds no error code and no server time")
	}
	return &response, nil
}
