package cli

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcsig/tcsig/internal/jsontree"
	"github.com/tcsig/tcsig/internal/paging"
	"github.com/tcsig/tcsig/internal/params"
	"github.com/tcsig/tcsig/internal/reply"
	"github.com/tcsig/tcsig/internal/session"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

// callFlags are the flags of the commands that send.
type callFlags struct {
	filter, output  string
	all, yes        bool
	retry, maxPages int
}

func addCallFlags(cmd *cobra.Command) *callFlags {
	c, set := &callFlags{}, cmd.Flags()
	set.StringVar(&c.filter, "filter", "", "print only this JMESPath `EXPRESSION` of the contents of Response")
	addChoice(cmd, &c.output, "output", "how to print the reply", "json", "table")
	set.BoolVar(&c.all, "all", false, "follow Offset/Limit or NextToken, and print all pages as one reply")
	set.IntVar(&c.maxPages, "max-pages", 1000, "with --all, stop after this many pages")
	set.IntVar(&c.retry, "retry", 0, "on RequestLimitExceeded only, try up to `N` more times")
	set.BoolVarP(&c.yes, "yes", "y", false, "send without asking")
	return c
}

// check finds what is wrong with the flags before anything is sent.
func (c *callFlags) check() error {
	if c.retry < 0 || c.maxPages < 1 {
		return model.Problemf("--retry cannot be negative, and --max-pages must be at least 1")
	}
	if c.filter != "" {
		return jsontree.CheckFilter(c.filter)
	}
	return nil
}

func (a *app) callCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "call TARGET [PARAM...]",
		Short: "Sign, send, record, and print the response",
		Long:  "Sign a request, send it, record it, and print the response. A tccli command line works\nwith `tcsig call` in place of `tccli`.\n\n" + targetHelp,
		Example: "  tcsig call cvm DescribeInstances --region ap-guangzhou Filters.0.Name=zone Filters.0.Values.0=ap-guangzhou-3\n" +
			"  tcsig call cvm DescribeInstances --all --filter 'InstanceSet[].[InstanceId,InstanceName]' --output table",
	}
	f, c := a.addRequestFlags(cmd), addCallFlags(cmd)
	f.acceptVersion()
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := c.check(); err != nil {
			return err
		}
		p, err := a.prepareArgs(f, args)
		if err != nil {
			return err
		}
		if f.from != "" && !c.yes {
			caution, err := p.session.Caution(p.Call)
			if err == nil {
				err = a.confirm(caution.Stranger)
			}
			if err != nil {
				return err
			}
		}
		return a.send(p, c)
	}
	return cmd
}

func (a *app) send(p prepared, c *callFlags) error {
	ctx, stop := interruptible()
	defer stop()
	result := a.sendWithRetry(ctx, p, c)
	if result.Signed != nil {
		for _, warning := range result.Signed.Warnings {
			a.warn(warning)
		}
	}
	if c.all && result.Failure() == nil && !result.Response.IsStream() {
		return a.sendAll(ctx, p, c, result)
	}
	return a.conclude(result, c)
}

// conclude prints a reply, whatever it says, and returns the call's failure.
func (a *app) conclude(result session.Result, c *callFlags) error {
	failure := result.Failure()
	if result.Err != nil || result.Response.IsStream() {
		return failure
	}
	if failure != nil {
		c = &callFlags{} // a filter would hide the error
	} else if result.Outcome.Unfamiliar {
		a.warn("the reply is not in the shape that " + string(result.Signed.Scheme) + " replies have; check the endpoint")
	}
	err := a.printReply(result.Response.Body, c)
	if skew := int64(result.Skew.Seconds()); result.Skew.Abs() > time.Minute {
		direction := map[bool]string{true: "ahead of", false: "behind"}[skew > 0]
		a.say("the server's clock is %d s (%s) %s this machine's; --clock-offset=%d corrects for it", max(skew, -skew), text.Duration(result.Skew.Abs()), direction, skew)
	}
	if failure != nil {
		return failure
	}
	return err
}

func (a *app) sendWithRetry(ctx context.Context, p prepared, c *callFlags) session.Result {
	onEvents := func(events []byte) {
		if isTerminal(a.stdout) {
			_, _ = io.WriteString(a.stdout, forTerminal(string(events)))
		} else {
			_, _ = a.stdout.Write(events)
		}
	}
	for try, pause := 0, 250*time.Millisecond; ; try, pause = try+1, min(2*pause, 8*time.Second) {
		result := p.session.Send(ctx, p.Call, onEvents)
		if result.RecordErr != nil {
			a.warn("the call could not be recorded in the history: " + result.RecordErr.Error())
		}
		if try == c.retry || !result.Outcome.IsRateLimit() || result.Response.IsStream() {
			return result
		}
		a.say("%s; retry %d of %d in %s", text.Line(result.Outcome.Code), try+1, c.retry, text.Duration(pause))
		select {
		case <-ctx.Done():
			return result
		case <-time.After(pause):
			p.Options.Nonce = 0 // a pinned one is used up
		}
	}
}

// maxGathered bounds the pages that --all holds in memory.
const maxGathered = 256 << 20

func (a *app) sendAll(ctx context.Context, p prepared, c *callFlags, result session.Result) error {
	pager, gathered := paging.New(signing.Complete(p.Draft), p.action), 0
	for page := 1; ; page++ {
		document, err := jsontree.Parse(result.Response.Body)
		if err != nil {
			return &session.Refusal{Outcome: reply.Outcome{Verdict: reply.Refused, Message: fmt.Sprintf("page %d is not JSON: %v", page, err)}}
		}
		next, more := pager.Add(document)
		progress := text.Count(pager.Items, "item")
		if pager.Total >= 0 {
			progress += fmt.Sprintf(" of %d", pager.Total)
		}
		a.say("page %d (at most %d): %s", page, c.maxPages, progress)
		if gathered += len(result.Response.Body); more && gathered > maxGathered {
			pager.Stopped = "the pages have reached the cap of 256 MB"
		} else if more && page == c.maxPages {
			pager.Stopped = "the cap of " + text.Count(page, "page") + " is reached (--max-pages raises it)"
		}
		if pager.Stopped != "" {
			a.warn("the result may be incomplete: " + pager.Stopped)
		}
		if !more || pager.Stopped != "" {
			return a.printReply(append(pager.Document().JSON(), '\n'), c)
		}
		if p.Draft, err = params.Apply(p.Draft, []params.Arg{next}, p.action); err != nil {
			return err
		}
		p.Options.Nonce = 0
		if result = a.sendWithRetry(ctx, p, c); result.Failure() != nil {
			a.warn(fmt.Sprintf("page %d failed, so the %s before it are not printed", page+1, text.Count(pager.Items, "item")))
			return a.conclude(result, c)
		}
	}
}
