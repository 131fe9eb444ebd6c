package gateway

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/tcsig/tcsig/model"
)

// fault is a reason to refuse a request.
type fault int

const (
	none fault = iota
	badAuthorization
	badID
	unknownID
	badToken
	expired
	badSignature
	replayed
	oversize
	missingParameter
)

var faults = [...]struct {
	api3    string
	legacy  int
	message string
}{
	badAuthorization: {"AuthFailure.InvalidAuthorization", 4100, "The request is not signed in a form that can be read."},
	badID:            {"AuthFailure.InvalidSecretId", 4104, "That is not a SecretId."},
	unknownID:        {"AuthFailure.SecretIdNotFound", 4104, "The SecretId is not known here."},
	badToken:         {"AuthFailure.TokenFailure", 4100, "The token is not accepted."},
	expired:          {"AuthFailure.SignatureExpire", 4500, "The signature has expired."},
	badSignature:     {"AuthFailure.SignatureFailure", 4100, "The signature could not be validated."},
	replayed:         {"AuthFailure.SignatureFailure", 4500, "The request is a replay."},
	oversize:         {"RequestSizeLimitExceeded", 4100, "The request is too large."},
	missingParameter: {"MissingParameter", 4000, "A common parameter is missing."},
}

func (f fault) code(scheme model.Scheme, hasAuthorization bool) string {
	switch {
	case scheme == model.Legacy:
		return strconv.Itoa(faults[f].legacy)
	case scheme == model.CloudBase && f == oversize:
		return "EXCEED_MAX_PAYLOAD_SIZE"
	case scheme == model.CloudBase && !hasAuthorization:
		return "MISSING_CREDENTIALS"
	case scheme == model.CloudBase:
		return "INVALID_CREDENTIALS"
	case scheme == model.V1 && (f == oversize || f == badAuthorization): // as the service answers
		return faults[badSignature].api3
	}
	return faults[f].api3
}

// answer writes replies in one scheme's shape.
type answer struct {
	w      http.ResponseWriter
	scheme model.Scheme
	now    time.Time
}

func newRequestID() string {
	var b [16]byte
	_, _ = rand.Read(b[:]) // never fails
	return fmt.Sprintf("%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
}

func (a answer) head(status int, contentType string) {
	a.w.Header().Set("Content-Type", contentType)
	a.w.Header().Set("Date", a.now.UTC().Format(http.TimeFormat))
	a.w.Header().Set("X-Content-Type-Options", "nosniff")
	a.w.WriteHeader(status)
}

func (a answer) json(status int, body any) {
	a.head(status, "application/json")
	encoder := json.NewEncoder(a.w)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(body) // the client may have gone
}

type wrapped[T any] struct{ Response T }

type (
	api3Failure struct {
		Error     struct{ Code, Message string }
		RequestID string `json:"RequestId"`
	}
	legacyStatus struct {
		Code     int    `json:"code"`
		Message  string `json:"message"`
		CodeDesc string `json:"codeDesc"`
	}
	cloudBaseFailure struct {
		Code      string `json:"code"`
		Message   string `json:"message"`
		RequestID string `json:"requestId"`
	}
)

func (a answer) refuse(v verdict, code string) {
	message := faults[v.fault].message
	if v.detail != "" {
		message += " tcsig: " + v.detail + "."
	}
	if v.fault == expired {
		message += fmt.Sprintf(" Compare the timestamp with the server time %d.", a.now.Unix())
	}
	switch status := http.StatusUnauthorized; a.scheme {
	case model.Legacy:
		a.json(http.StatusOK, legacyStatus{Code: faults[v.fault].legacy, Message: message, CodeDesc: faults[v.fault].api3})
	case model.CloudBase:
		if v.fault == oversize {
			status = http.StatusRequestEntityTooLarge
		}
		a.json(status, cloudBaseFailure{Code: code, Message: message, RequestID: newRequestID()})
	default:
		failure := api3Failure{RequestID: newRequestID()}
		failure.Error.Code, failure.Error.Message = code, message
		a.json(http.StatusOK, wrapped[api3Failure]{failure})
	}
}
