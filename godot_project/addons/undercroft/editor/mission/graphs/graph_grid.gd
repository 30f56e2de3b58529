@tool
extends RefCounted
## Arranges a graph on a grid, from left to right. The longest route is in row 0, and the branches
## are beside it. The graph may have cycles and several roots, as a half-written rule does.
##
## GraphEdit's `arrange_nodes` is not used. It bends the longest route into a staircase, and lets
## long edges run across other nodes.

var _cells: Dictionary[int, Vector2i] = {}
var _columns: Dictionary[int, int] = {}
## The length of the longest path that starts at each node.
var _heights: Dictionary[int, int] = {}
var _children: Dictionary[int, Array] = {}
var _taken: Dictionary[Vector2i, bool] = {}


## The column and row of each of `nodes`.
func arrange(nodes: Array, edges: Array[Dictionary]) -> Dictionary[int, Vector2i]:
	var order := _assign_columns(nodes, edges)
	for index in range(order.size() - 1, -1, -1):
		var node := order[index]
		_heights[node] = 0
		for child: int in _children[node]:
			_heights[node] = maxi(_heights[node], _heights.get(child, 0) + 1)
	var pending: Array[Vector2i] = []
	for root in order:
		pending.append(Vector2i(root, 0))
		while not pending.is_empty():
			var start: Vector2i = pending.pop_back()
			if start.x not in _cells:
				pending.append_array(_place_chain(start.x, start.y))
	return _cells


## Gives each node a column to the right of its parents. Returns the nodes, with parents first.
func _assign_columns(nodes: Array, edges: Array[Dictionary]) -> Array[int]:
	var waiting: Dictionary[int, int] = {}
	for node: int in nodes:
		waiting[node] = 0
		_columns[node] = 0
		_children[node] = []
	for edge in edges:
		if edge.kind != "inhibit":
			_children[edge.from].append(edge.to)
			waiting[edge.to] += 1
	var order: Array[int] = []
	var ready := nodes.filter(func(node: int) -> bool: return waiting[node] == 0)
	while not waiting.is_empty():
		var node: int = waiting.keys()[0] if ready.is_empty() else ready.pop_back()
		waiting.erase(node)
		order.append(node)
		for child: int in _children[node]:
			if child in waiting:
				_columns[child] = maxi(_columns[child], _columns[node] + 1)
				waiting[child] -= 1
				if waiting[child] == 0:
					ready.append(child)
	return order


## Places the longest path that starts at `first` and is not placed yet. It gets the free row that
## is nearest to `near`. Returns the branches that leave it, each as a node and that row.
func _place_chain(first: int, near: int) -> Array[Vector2i]:
	var chain: Array[int] = []
	var last_column := 0
	var node := first
	while node >= 0:
		chain.append(node)
		var next := -1
		for child: int in _children[node]:
			# The row stays clear up to where the chain joins another.
			last_column = maxi(last_column, maxi(_columns[node], _columns[child] - 1))
			var is_open := child not in _cells and _columns[child] > _columns[node]
			if is_open and (next < 0 or _heights[child] > _heights[next]):
				next = child
		last_column = maxi(last_column, _columns[node])
		node = next if next >= 0 and _columns[next] > last_column else -1
	var columns := range(_columns[first], last_column + 1)
	var row := near
	var step := 0
	while columns.any(func(column: int) -> bool: return Vector2i(column, row) in _taken):
		step += 1
		row += step if (step % 2 == 1) == (near >= 0) else -step
	for column: int in columns:
		_taken[Vector2i(column, row)] = true
	var branches: Array[Vector2i] = []
	for link in chain:
		_cells[link] = Vector2i(_columns[link], row)
		for child: int in _children[link]:
			branches.append(Vector2i(child, row))
	return branches
