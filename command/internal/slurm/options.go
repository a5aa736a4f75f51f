package slurm

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

// Switches may be bundled, as in -HQ, and a long option may be cut short.
var (
	quietSwitch = regexp.MustCompile(`^(-[HOsvW]*)Q+`)
	quietOption = regexp.MustCompile(`^--q(u|ui|uie|uiet)$`)
	waitOption  = regexp.MustCompile(`^(--wait$|-[HOsv]*W)`)
	clusterWord = regexp.MustCompile(`^(?:-[HOsvW]*M|--clusters?(?:=|$))(.*)`)
)

// ParseOptions splits the user's sbatch options into words, and refuses those that would undo the chain.
func ParseOptions(given []string) ([]string, error) {
	words := strings.Fields(strings.Join(given, " "))
	for i, word := range words {
		name, _, _ := strings.Cut(word, "=")
		if name == "--array" || name == "--wrap" || strings.HasPrefix(word, "-a") {
			return nil, fmt.Errorf(
				"gvcsr sets the sbatch option %s itself; to limit the size of a job array, use -tasks", word)
		}
		mayBeValue := i > 0 && strings.HasPrefix(words[i-1], "-") && !strings.Contains(words[i-1], "=")
		if !strings.HasPrefix(word, "-") && !mayBeValue {
			const fault = "%q is not an sbatch option such as --partition=short; a value cannot hold spaces"
			return nil, fmt.Errorf(fault, word)
		}
	}
	return words, nil
}

// withoutQuiet takes out --quiet, under which sbatch does not print the job's number.
func withoutQuiet(options []string) []string {
	var kept []string
	for _, word := range options {
		bare := quietSwitch.ReplaceAllString(word, "$1")
		onlyQuiet := quietOption.MatchString(word) || bare == "-" && word != "-"
		if !onlyQuiet {
			kept = append(kept, bare)
		}
	}
	return kept
}

// waits reports whether sbatch will return only once its job has ended.
func waits(options []string) bool {
	return os.Getenv("SBATCH_WAIT") != "" || slices.ContainsFunc(options, waitOption.MatchString)
}

// clusters returns those that sbatch may choose from; "" is the one that scontrol asks by itself.
func clusters(options []string) []string {
	list := cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS"))
	for i, word := range options {
		if match := clusterWord.FindStringSubmatch(word); match != nil {
			list = match[1]
			if list == "" && i+1 < len(options) {
				list = options[i+1]
			}
		}
	}
	if list == "all" { // scontrol takes only one, and cannot list them
		list = ""
	}
	return strings.Split(list, ",")
}

// on puts the option that selects a cluster before args.
func on(cluster string, args ...string) []string {
	if cluster == "" {
		return args
	}
	return append([]string{"--clusters=" + cluster}, args...)
}
