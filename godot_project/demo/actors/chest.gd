extends StaticBody3D
## Opens when the player walks up to it. It holds gold and a healing draught.

const Player := preload("player.gd")
const HEALING := 3

@export var gold := 25

var is_open := false


func _on_reached(player: Player) -> void:
	if is_open:
		return
	is_open = true
	player.gold += gold
	player.heal(HEALING)
	player.told.emit("%d gold and a healing draught" % gold)
	create_tween().set_trans(Tween.TRANS_BACK).tween_property($Lid, "rotation:x", 1.7, 0.5)
