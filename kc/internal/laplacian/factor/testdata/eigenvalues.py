"""Print the Kemeny constant by dense symmetric eigenvalues, and their time.

Standard input has the number of nodes, then the two ends of each edge.
"""

import sys
import time

import numpy

numbers = numpy.array(sys.stdin.read().split(), dtype=int)
n, u, v = numbers[0], numbers[1::2], numbers[2::2]
scale = 1 / numpy.sqrt(numpy.bincount(numbers[1:], minlength=n))
laplacian = numpy.identity(n)
laplacian[u, v] = laplacian[v, u] = -scale[u] * scale[v]

start = time.perf_counter()
eigenvalues = numpy.linalg.eigvalsh(laplacian)
seconds = time.perf_counter() - start
print(float(numpy.sum(1 / eigenvalues[1:])), seconds)
