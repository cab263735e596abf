apiVersion: v2
name: vitrine
description: A self-hosted photo gallery with access control down to the single photo
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.27.0-0'
keywords: [photos, gallery]
