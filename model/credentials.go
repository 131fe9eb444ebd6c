package model

import (
	"fmt"
	"io"
	"strings"
)

// Mask stands in for a secret on screen.
const Mask = "••••••••"

// Credentials are an API key pair and, for temporary keys, their token.
// Printing or marshalling them shows no secret.
type Credentials struct {
	SecretID  string `json:"secret_id"`
	SecretKey string `json:"-"`
	Token     string `json:"-"`
}

// ShortID returns the two ends of the SecretId, enough to tell keys apart.
func (c Credentials) ShortID() string {
	id := []rune(c.SecretID)
	if len(id) <= 13 {
		return c.SecretID
	}
	return string(id[:8]) + "…" + string(id[len(id)-4:])
}

// Format prints the short id under every verb.
func (c Credentials) Format(f fmt.State, _ rune) { _, _ = io.WriteString(f, c.ShortID()) }

// IsSecretID reports whether id starts as a SecretId does.
func IsSecretID(id string) bool {
	return strings.HasPrefix(id, "AKID") || strings.HasPrefix(id, "IKID")
}
