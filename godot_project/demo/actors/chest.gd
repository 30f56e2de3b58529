extends StaticBody3D
## Opens when the player walks up to it. It holds gold and a healing potion.

const Player := preload("player.gd")
const HEALING := 3
const LID_OPEN := 1.7

@export var gold := 25

var spawn: RoomSpawn
var is_open := false


func _ready() -> void:
	is_open = spawn.state.get("is_open", false)
	$Lid.rotation.x = LID_OPEN if is_open else 0.0


func _on_reached(player: Player) -> void:
	if is_open:
		return
	is_open = true
	spawn.state.is_open = true
	player.gold += gold
	player.heal(HEALING)
	player.told.emit("%d gold and a healing potion" % gold)
	create_tween().set_trans(Tween.TRANS_BACK).tween_property($Lid, "rotation:x", LID_OPEN, 0.5)
