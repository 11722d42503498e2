graph [
  node [
    id 0
    label "Ann"
  ]
  node [
    id 1
    label "Bob"
  ]
  node [
    id 2
    label "Cy"
  ]
  node [
    id 3
    label "Dee"
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 0
    target 2
  ]
  edge [
    source 1
    target 2
  ]
  edge [
    source 2
    target 3
  ]
]
