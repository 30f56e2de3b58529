extends "../judge/judge_case.gd"
## The judge passes 20 seeds of a look-alike kit for each way in which art comes.

const Kit := preload("kit.gd")
const Crossings := preload("kits/crossings.gd")
const Csg := preload("kits/csg.gd")
const Cubes := preload("kits/cubes.gd")
const Large := preload("kits/large.gd")
const Lines := preload("kits/lines.gd")
const Mixed := preload("kits/mixed.gd")
const Nodes := preload("kits/nodes.gd")
const OneSided := preload("kits/one_sided.gd")
const Props := preload("kits/props.gd")
const Ring := preload("kits/ring.gd")
const Thin := preload("kits/thin.gd")


func test_cubes():
	await _passes(Cubes.new())


func test_thin_walls():
	await _passes(Thin.new())


func test_centred_walls_in_a_ring():
	await _passes(Ring.new(true))


func test_walls_on_grid_lines_in_moved_gridmaps():
	await _passes(Lines.new(true))


func test_walls_on_grid_lines_in_gridmaps_that_are_not_centred():
	await _passes(Lines.new(false))


func test_walls_and_corners_where_grid_lines_cross():
	await _passes(Crossings.new())


func test_pieces_larger_than_a_cell():
	# A known fault, which the manual's limits list: where a bend has only one jamb, its door is told
	# up to 0.5 m too narrow or 1 m too wide. The locks are still judged in full.
	var judge := Judge.new()
	judge.door_slack = 1.3
	await _passes(Large.new(), judge)


func test_one_sided_walls_with_one_sided_collision():
	await _passes(OneSided.new(false))


func test_one_sided_walls_that_fill_their_cells():
	var kit := OneSided.new(true)
	var generator := await _passes(kit)
	var floors := _tiles(generator, kit, "floor").map(func(at): return Vector3i(at.origin.round()))
	for wall: Transform3D in _tiles(generator, kit, "wall"):
		var ahead := Vector3i((wall * Vector3(0, 0, kit.cell_size.z)).round())
		if not check(ahead in floors, "the wall at %s faces no floor" % wall.origin):
			break


func test_pieces_as_nodes():
	await _passes(Nodes.new(false))


func test_pieces_as_nodes_that_are_centred_on_grid_lines():
	await _passes(Nodes.new(true))


func test_csg():
	await _passes(Csg.new(10, false))


func test_csg_in_cells_as_large_as_a_room():
	expect_warning("free cells hold only 1")
	await _passes(Csg.new())


func test_props():
	await _passes(Props.new())


func test_gridmaps_nodes_and_csg_in_one_level():
	await _passes(Mixed.new())


## Returns the generator, which holds the last level.
func _passes(kit: Kit, judge := Judge.new()) -> UndercroftGenerator:
	var generator := generator_of(kit.scenes(), kit.mission())
	var used := await sweep(generator, judge)
	var unused := (
		kit.plans().map(func(plan): return plan.title).filter(func(it): return it not in used)
	)
	if used:
		check_eq(unused, [], "every room is in some level")
	return generator


## The global transform of each painted piece of one purpose.
func _tiles(generator: UndercroftGenerator, kit: Kit, purpose: String) -> Array:
	var found := []
	for map: GridMap in Rig.maps(generator):
		var item := map.mesh_library.find_item_by_name(kit.item_name(purpose))
		for cell in map.get_used_cells_by_item(item):
			var at := Transform3D(map.get_cell_item_basis(cell), map.map_to_local(cell))
			found.append(map.global_transform * at)
	return found
