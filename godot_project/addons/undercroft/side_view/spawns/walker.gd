@tool
extends "thing.gd"
## An enemy that walks along its floor, and turns at walls and edges.

const TERRAIN_LAYER := 1

## Its speed, in pixels a second.
@export var speed := 26.0

var _heading := -1.0


func _physics_process(delta: float) -> void:
	var ahead := _heading * (14.0 if large else 7.0)
	if _is_solid(Vector2(ahead, -4.0)) or not _is_solid(Vector2(ahead, 3.0)):
		_heading = -_heading
	else:
		position.x += _heading * speed * delta
		_sprite.flip_h = _heading < 0.0


func _is_solid(offset: Vector2) -> bool:
	var query := PhysicsPointQueryParameters2D.new()
	query.position = to_global(offset)
	query.collision_mask = TERRAIN_LAYER
	return not get_world_2d().direct_space_state.intersect_point(query, 1).is_empty()
