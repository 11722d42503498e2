Creator yEd 3.2 beta
Version 2.2
graph
[
	edge [ source 0 target 1 ]
	edge [ source 0 target 2 ]
	edge [ source 1 target 2 ]
	edge [ source 2 target 3 ]
]
