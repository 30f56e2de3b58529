extends "../kit.gd"
## Rooms of GridMaps, of nodes and of CSG in one kit. Only the GridMaps say what the grid is.

const Csg := preload("csg.gd")
const Nodes := preload("nodes.gd")
const Thin := preload("thin.gd")

var _painted := Thin.new(cell_size.x)
var _placed := Nodes.new()
var _carved := Csg.new(cell_size.x)


func build(room: RoomVolume, plan: Plan) -> void:
	var maker: RefCounted = _painted
	if plan.title in ["ell", "bend"]:
		maker = _placed
	elif plan.title in ["chamber", "junction"]:
		maker = _carved
	maker.room_index = room_index
	maker.build(room, plan)
	room.cell_size = Vector3.ZERO
