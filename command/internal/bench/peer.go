package bench

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"gvcsr/internal/kernel"
	"gvcsr/internal/process"
)

// timeLimit is for a whole process, and the peer lives as long as the benchmark.
const timeLimit = 2 * time.Hour

//go:embed peer.py
var peerScript string

// A request names a function of peer.py and its arguments. Matrices go by path.
type request struct {
	Operation string `json:"operation"`
	Dict      string `json:"dict"`
	Signals   string `json:"signals"`
	Output    string `json:"output"`
	Sparsity  int    `json:"sparsity"`
	Batch     int    `json:"batch"`
	Batches   int    `json:"batches"`
}

// A reply gives a time and perhaps a squared error per signal, or the versions of the peers,
// which are empty for those that are absent.
type reply struct {
	Seconds, Error              float64
	NumPy, BLAS, Sklearn, SPAMS string
}

// A peer is a Python process that times NumPy, scikit-learn and SPAMS on one thread.
// It stays alive, so that its runs interleave with ours and no import is timed.
type peer struct {
	requests, replies *os.File
	decoder           *json.Decoder
	wait              func() error // for the process to end; it may be called again
	version           reply
}

func startPeer(ctx context.Context, python, coreType string) (*peer, error) {
	call := process.Command{Program: python, Args: []string{"-c", peerScript}, Limit: timeLimit}
	call.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1")
	if coreType != "" {
		call.Env = append(call.Env, "OPENBLAS_CORETYPE="+coreType)
	}
	stdin, requests, inErr := os.Pipe()
	replies, stdout, outErr := os.Pipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	call.Stdin, call.Stdout = stdin, stdout
	ended := make(chan error, 1)
	go func() {
		_, err := call.Run(ctx)
		_, _ = stdin.Close(), stdout.Close() // or ask would wait for ever
		ended <- err
	}()
	wait := sync.OnceValue(func() error { return <-ended })
	return &peer{requests: requests, replies: replies, decoder: json.NewDecoder(replies), wait: wait}, nil
}

func (p *peer) ask(r request) (reply, error) {
	var answer reply
	err := json.NewEncoder(p.requests).Encode(r)
	if err == nil {
		err = p.decoder.Decode(&answer)
	}
	if err != nil {
		p.stop()
		return answer, fmt.Errorf("the peers failed in %s: %w", r.Operation, cmp.Or(p.wait(), err))
	}
	return answer, nil
}

// timer returns a side that the peer runs and times.
func (p *peer) timer(r request) side {
	return func() (float64, error) {
		answer, err := p.ask(r)
		return answer.Seconds, err
	}
}

func (p *peer) stop() {
	_ = p.requests.Close() // which ends the script's loop
	_ = p.wait()           // ask tells of any failure
	_ = p.replies.Close()
}

// coreTypes lists the OpenBLAS kernels that use no wider vectors than our kernel does.
// Left to itself, an OpenBLAS older than the CPU picks a slow one, and so may an
// OPENBLAS_CORETYPE that a site has set for its oldest machine.
func coreTypes() []string {
	switch kernel.Name() {
	case "avx512":
		return []string{"SkylakeX", "Haswell", "Zen"}
	case "avx2":
		return []string{"Haswell", "Zen"}
	}
	return []string{""}
}

// fastestPeer starts a peer for each kernel, and keeps the one that is fastest at the probe.
func fastestPeer(ctx context.Context, python string, probe request) (*peer, error) {
	var peers []*peer
	var sides []side
	var best *peer
	defer func() {
		for _, p := range peers {
			if p != best {
				p.stop()
			}
		}
	}()
	for _, coreType := range coreTypes() {
		p, err := startPeer(ctx, python, coreType)
		if err != nil {
			return nil, err
		}
		peers, sides = append(peers, p), append(sides, p.timer(probe))
	}
	times, err := interleave(3, sides...)
	if err != nil {
		return nil, err
	}
	winner := 0
	for i := range peers {
		if times[i].best() < times[winner].best() {
			winner = i
		}
	}
	peers[winner].version, err = peers[winner].ask(request{Operation: "describe"})
	if err != nil {
		return nil, err
	}
	best = peers[winner]
	return best, nil
}

// findPython returns the first interpreter that has NumPy. Debian's packages
// belong to /usr/bin/python3, which another python3 may hide.
func findPython(ctx context.Context) (string, bool) {
	for _, python := range []string{"python3", "/usr/bin/python3", "python"} {
		probe := process.Command{Program: python, Args: []string{"-c", "import numpy"}}
		if _, err := probe.Run(ctx); err == nil {
			return python, true
		}
	}
	return "", false
}
