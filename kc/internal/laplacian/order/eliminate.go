package order

import (
	"math/bits"
	"slices"
)

// stepsPerMember is what a member of a new clique costs apart from its list:
// mostly cache misses.
const stepsPerMember = 8

// eliminate turns the pivot into a clique, and updates the clique's members.
func (q *quotient) eliminate(pivot int32) {
	clique := q.gather(pivot)
	if len(clique) == 1 {
		// A leaf joins nothing, so its neighbour's list, however long, can wait.
		v := &q.vertices[clique[0]]
		v.degree = max(v.degree+q.vertices[pivot].size, 0)
		q.finish(pivot, clique)
		return
	}
	q.measureOverlaps(clique)
	buckets := q.byHash[:1<<bits.Len(uint(len(clique)))]
	for _, u := range clique {
		q.prune(u, pivot, buckets)
	}
	q.advance(q.widest + 1)
	q.mergeTwins(clique, buckets)
	q.finish(pivot, clique)
}

// gather lists the pivot's neighbours, by edges and through cliques, at the end
// of members. The new clique holds those cliques whole, and so absorbs them.
func (q *quotient) gather(pivot int32) []int32 {
	p := &q.vertices[pivot]
	p.size = -p.size
	if cap(q.members)-len(q.members) < q.tally.Left {
		q.members = slices.Grow(q.members, len(q.members)+q.tally.Left)
	}
	start := len(q.members)
	list := q.links[p.start:][:p.length]
	for _, c := range list[:p.cliques] {
		absorbed := &q.vertices[c]
		q.collect(q.members[absorbed.start:][:absorbed.length])
		absorbed.mark = 0
	}
	q.collect(list[p.cliques:])
	p.start = int32(start)
	return q.members[start:]
}

func (q *quotient) collect(nodes []int32) {
	q.tally.Steps += int64(len(nodes))
	count, members := len(q.members), q.members[:cap(q.members)]
	for _, u := range nodes {
		if v := &q.vertices[u]; v.size > 0 {
			v.size = -v.size
			q.dequeue(u)
			members[count] = u
			count++
		}
	}
	q.members = members[:count]
}

// measureOverlaps marks each older clique that meets the new one with the
// stamp plus the size of its part outside the new one.
func (q *quotient) measureOverlaps(clique []int32) {
	vertices, stamp := q.vertices, q.stamp
	for _, u := range clique {
		v := &vertices[u]
		size := -v.size
		for _, c := range q.links[v.start:][:v.cliques] {
			if older := &vertices[c]; older.mark >= stamp {
				older.mark -= size
			} else if older.mark != 0 {
				older.mark = stamp + older.degree - size
			}
		}
		q.tally.Steps += int64(v.cliques+v.length) + stepsPerMember
	}
}

// prune drops from u's list what the new clique covers, puts that clique first,
// bounds u's degree outside it, and files u under a hash of its list. A node
// with no neighbour outside goes with the pivot.
func (q *quotient) prune(u, pivot int32, buckets []int32) {
	vertices, stamp := q.vertices, q.stamp
	v := &vertices[u]
	list := q.links[v.start:][:v.length]
	var kept, outside, hash int
	for _, c := range list[:v.cliques] {
		if older := &vertices[c]; older.mark > stamp {
			outside += int(older.mark - stamp)
			hash += int(c)
			list[kept] = c
			kept++
		} else {
			older.mark = 0
		}
	}
	cliques := kept
	for _, neighbor := range list[v.cliques:] {
		if size := vertices[neighbor].size; size > 0 {
			outside += int(size)
			hash += int(neighbor)
			list[kept] = neighbor
			kept++
		}
	}
	if kept == 0 && u != q.root {
		q.merge(pivot, u)
		return
	}
	// There is room: u lost its edge to the pivot, or a clique that held both.
	list[kept] = list[cliques]
	list[cliques] = list[0]
	list[0] = pivot
	v.cliques, v.length = int32(cliques+1), int32(kept+1)
	v.degree = int32(min(int(v.degree), outside))
	if u != q.root {
		v.previous = int32(hash & (len(buckets) - 1))
		v.next, buckets[v.previous] = buckets[v.previous], u
	}
}

// mergeTwins merges members whose lists are equal: they will have the same
// neighbours until they are eliminated.
func (q *quotient) mergeTwins(clique, buckets []int32) {
	for _, member := range clique {
		v := &q.vertices[member]
		if v.size == 0 || member == q.root {
			continue
		}
		u := buckets[v.previous]
		buckets[v.previous] = none
		for ; u != none; u = q.vertices[u].next {
			if q.vertices[u].size != 0 {
				q.mergeTwinsOf(u)
			}
		}
	}
}

// mergeTwinsOf merges into u its twins among the nodes after it in its bucket.
func (q *quotient) mergeTwinsOf(u int32) {
	v := &q.vertices[u]
	marked := false
	for other := v.next; other != none; other = q.vertices[other].next {
		w := &q.vertices[other]
		if w.size == 0 || w.length != v.length || w.cliques != v.cliques {
			continue
		}
		if !marked {
			for _, x := range q.links[v.start:][1:v.length] {
				q.vertices[x].mark = q.stamp
			}
			marked = true
		}
		if q.allMarked(q.links[w.start:][1:w.length]) {
			q.merge(u, other)
		}
	}
	if marked {
		q.advance(1)
	}
}

func (q *quotient) allMarked(list []int32) bool {
	for _, x := range list {
		if q.vertices[x].mark != q.stamp {
			return false
		}
	}
	return true
}

// finish stores the new clique without its merged members, and puts the rest
// back in the lists by degree.
func (q *quotient) finish(pivot int32, clique []int32) {
	var degree int32
	for _, u := range clique {
		degree -= q.vertices[u].size
	}
	p := &q.vertices[pivot]
	q.tally.Add(int(-p.size), int(degree))
	q.tally.Steps += stepsPerMember
	q.widest = max(q.widest, degree)
	var kept int32
	for _, u := range clique {
		if v := &q.vertices[u]; v.size != 0 {
			v.size = -v.size
			v.degree = min(v.degree+degree, int32(q.tally.Left)) - v.size
			q.enqueue(u)
			clique[kept] = u
			kept++
		}
	}
	p.size, p.degree, p.length = 0, degree, kept
	q.members = q.members[:p.start+kept]
}
