// Package gateway is a local stand-in for Tencent's front door. It checks
// signatures and echoes what it received; it carries out no action.
package gateway

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/tcsig/tcsig/internal/capture"
	"github.com/tcsig/tcsig/internal/credentials"
	"github.com/tcsig/tcsig/internal/diagnose"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/signing"
)

const (
	// maxBody is above every scheme's limit, so that those get their own errors.
	maxBody = 32 << 20
	// maxBodies bounds the bodies that are held at once; others wait their turn.
	maxBodies = 256 << 20
	// smallBody needs no turn, so that a slow upload never holds up usual calls.
	smallBody = 64 << 10
)

// Arrival is a request that the gateway has judged.
type Arrival struct {
	Time    time.Time
	Request model.Request
	Scheme  model.Scheme
	Action  string
	// Code is empty if the request was accepted.
	Code     string
	Findings []diagnose.Finding
}

// Title names the request in a few words.
func (a Arrival) Title() string {
	if a.Action != "" {
		return a.Request.Method + " " + a.Action
	}
	return a.Request.Method + " " + model.SplitURL(a.Request.URL).Path
}

// Config sets a gateway up.
type Config struct {
	Profiles []credentials.Profile
	// Now is the gateway's clock. The default is the machine's.
	Now func() time.Time
	// OnArrival is called for each request, from many goroutines.
	OnArrival func(Arrival)
}

// Gateway is an http.Handler.
type Gateway struct {
	config   Config
	profiles sync.RWMutex // guards config.Profiles
	issuer   issuer
	nonces   nonceSet
	bodies   *semaphore.Weighted
	// searching lets one request at a time have the full diagnosis.
	searching sync.Mutex
}

// New returns a gateway that knows the keys of the given profiles.
func New(config Config) *Gateway {
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.OnArrival == nil {
		config.OnArrival = func(Arrival) {}
	}
	return &Gateway{config: config, issuer: issuer{secret: []byte(rand.Text())}, bodies: semaphore.NewWeighted(maxBodies)}
}

// Trust adds a profile's keys to those that the gateway knows.
func (g *Gateway) Trust(p credentials.Profile) {
	g.profiles.Lock()
	defer g.profiles.Unlock()
	g.config.Profiles = append([]credentials.Profile{p}, g.config.Profiles...)
}

func (g *Gateway) known() []credentials.Profile {
	g.profiles.RLock()
	defer g.profiles.RUnlock()
	return g.config.Profiles
}

func (g *Gateway) ServeHTTP(w http.ResponseWriter, incoming *http.Request) {
	if weight := incoming.ContentLength; weight < 0 || weight > smallBody && weight <= maxBody {
		if weight < 0 {
			weight = maxBody
		}
		if g.bodies.Acquire(incoming.Context(), weight) != nil {
			return
		}
		defer g.bodies.Release(weight)
	}
	r, err := readRequest(incoming)
	if err != nil && !errors.Is(err, errTooLarge) {
		http.Error(w, "the request's body broke off", http.StatusBadRequest)
		return
	}
	arrival := Arrival{Time: g.config.Now(), Request: r, Scheme: signing.Detect(r)}
	answer := answer{w: w, scheme: arrival.Scheme, now: arrival.Time}
	var v verdict
	// Size comes first, since taking a huge form apart costs many times its size.
	if err := cmp.Or(err, signing.CheckSize(arrival.Scheme, r)); err != nil {
		arrival.Action, v = r.Headers.Get("X-TC-Action"), verdict{fault: oversize, findings: []diagnose.Finding{diagnose.Oversize(arrival.Scheme, err)}}
	} else {
		claim := signing.Parse(r, signing.Options{})
		if arrival.Action, v = claim.Action, g.judge(r, claim, arrival.Time); v.fault == none {
			arrival.Findings = v.findings
			g.config.OnArrival(arrival)
			g.accept(incoming.Context(), answer, r, claim)
			return
		}
		if v.fault != missingParameter {
			v.findings = g.diagnose(r, v, arrival.Time).Findings
		}
	}
	v.detail = cmp.Or(diagnose.Report{Findings: v.findings}.Short(), v.detail)
	arrival.Code, arrival.Findings = v.fault.code(arrival.Scheme, r.Headers.Has("Authorization")), v.findings
	g.config.OnArrival(arrival)
	answer.refuse(v, arrival.Code)
}

var errTooLarge = model.Problemf("the body is over the gateway's limit of 32 MB").WithHint("send less in one call")

// readRequest keeps the target as it was sent, since that is what is signed.
func readRequest(incoming *http.Request) (r model.Request, err error) {
	r = model.Request{Method: incoming.Method, URL: incoming.RequestURI, Headers: signing.HeadersOf(incoming.Header).With("Host", incoming.Host)}
	if strings.HasPrefix(r.URL, "/") {
		scheme := "http://"
		if _, _, ok := model.TencentHost(incoming.Host); ok {
			scheme = "https://"
		}
		r.URL = scheme + incoming.Host + r.URL
	}
	switch length := incoming.ContentLength; {
	case length > maxBody:
		return r, errTooLarge
	case length >= 0:
		r.Body = make([]byte, length)
		_, err = io.ReadFull(incoming.Body, r.Body)
	default:
		if r.Body, err = io.ReadAll(io.LimitReader(incoming.Body, maxBody+1)); len(r.Body) > maxBody {
			r.Body, err = nil, errTooLarge
		}
	}
	return r, err
}

// diagnose explains a refusal, and never decides one. Under load it cuts the
// search short, so that wrong requests cannot starve right ones.
func (g *Gateway) diagnose(r model.Request, v verdict, now time.Time) diagnose.Report {
	opts := diagnose.Options{Now: now, NonceSeen: v.fault == replayed, Quick: true, Profiles: g.known()}
	if v.profile.Keys.SecretKey != "" {
		opts.Profiles = append([]credentials.Profile{v.profile}, opts.Profiles...)
	}
	if v.fault != none && g.searching.TryLock() {
		defer g.searching.Unlock()
		opts.Quick = false
	}
	return diagnose.Check(capture.Capture{Request: r}, opts)
}
